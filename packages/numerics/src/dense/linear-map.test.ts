import { linearMap, maxNorm, seededRandom } from '..';

const random = seededRandom(1);
const ENTRIES = {
  reals: () => random.normal(),
  'small integers': () => random.integer(2 ** 16 - 1) - 2 ** 15 + 1,
  'integers just too large for 16 bits': () => 2 ** 15 - random.integer(3),
  integers: () => random.integer(2 ** 32) - 2 ** 31,
  'integers too large for 32 bits': () => random.integer(2 ** 32),
  decimals: () => Number(random.normal().toFixed(4)),
  sparse: () => (random.uniform() < 0.03 ? random.normal() : 0),
};
const vector = (length, entry) => Float64Array.from({ length }, entry);
const halfZeros = (length) => vector(length, () => Math.max(0, random.normal()));

function products(matrix, x, y) {
  const map = linearMap(matrix);
  const [image, back] = [vector(matrix.rows, () => 7), vector(matrix.columns, () => 7)];
  map.times(x, image);
  map.transposeTimes(y, back);
  return [image, back];
}

afterEach(() => jest.restoreAllMocks());

describe.each(Object.entries(ENTRIES))('a matrix of %s', (kind, entry) => {
  test.each([
    [1, 1],
    [5, 11],
    [131, 157],
  ])('%i × %i multiplies as the definition says', (rows, columns) => {
    const entries = vector(rows * columns, entry);
    const [x, y] = [halfZeros(columns), halfZeros(rows)];
    const [image, back] = products({ rows, columns, entries }, x, y);
    const error = (result, terms) =>
      Math.abs(terms.reduce((sum, term) => sum - term, result)) -
      1e-14 * terms.reduce((sum, t) => sum + Math.abs(t), 0);
    const errors = [
      ...image.map((result, i) =>
        error(
          result,
          x.map((weight, j) => weight * entries[i * columns + j]),
        ),
      ),
      ...back.map((result, j) =>
        error(
          result,
          y.map((weight, i) => weight * entries[i * columns + j]),
        ),
      ),
    ];
    expect(Math.max(...errors)).toBeLessThanOrEqual(0);
  });

  test('with shifts multiplies as the shifted matrix does', () => {
    const [rows, columns] = [131, 157];
    const [entries, less] = [vector(rows * columns, entry), vector(columns, entry)];
    const shifted = entries.map((value, k) =>
      k >= 3 * columns && k < 103 * columns ? value - less[k % columns] : value,
    );
    const [x, y] = [halfZeros(columns), halfZeros(rows)];
    const got = products({ rows, columns, entries, shifts: [{ start: 3, size: 100, less }] }, x, y);
    products({ rows, columns, entries: shifted }, x, y).forEach((wanted, k) =>
      expect(maxNorm(wanted.map((value, j) => value - got[k][j]))).toBeLessThan(1e-13 * maxNorm(wanted)),
    );
  });

  test('gives the same bits without WebAssembly', () => {
    const matrix = { rows: 131, columns: 157, entries: vector(131 * 157, entry) };
    const [x, y] = [halfZeros(157), halfZeros(131)];
    const { Instance } = WebAssembly;
    const instantiate = jest.spyOn(WebAssembly, 'Instance').mockImplementation((...args) => new Instance(...args));
    const fast = products(matrix, x, y);
    expect(instantiate.mock.results.map(({ type }) => type)).toEqual(kind === 'sparse' ? [] : ['return', 'return']);
    instantiate.mockImplementation(() => {
      throw new RangeError('out of memory');
    });
    expect(products(matrix, x, y)).toEqual(fast);
  });
});

test('a small matrix loads no WebAssembly', () => {
  const instantiate = jest.spyOn(WebAssembly, 'Instance');
  products({ rows: 30, columns: 40, entries: vector(1200, ENTRIES.reals) }, halfZeros(40), halfZeros(30));
  expect(instantiate).not.toHaveBeenCalled();
});

test.each([3, 200])('NaN in the input reaches the output, at size %i', (size) => {
  const matrix = { rows: size, columns: size, entries: vector(size * size, ENTRIES.reals) };
  const x = halfZeros(size).fill(NaN, 1, 2);
  expect(products(matrix, x, x).map((product) => product.every(Number.isNaN))).toEqual([true, true]);
});
