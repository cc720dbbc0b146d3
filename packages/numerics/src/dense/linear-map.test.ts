import { linearMap, maxNorm, norm, seededRandom } from '..';

const random = seededRandom(1);
const ENTRIES = {
  reals: () => random.normal(),
  'small integers': () => random.integer(2 ** 16 - 1) - 2 ** 15 + 1,
  'integers just too large for 16 bits': () => 2 ** 15 - random.integer(3),
  integers: () => random.integer(2 ** 32) - 2 ** 31,
  'integers too large for 32 bits': () => random.integer(2 ** 32),
  'reals beyond single precision': () => 1e100 * random.normal(),
  'reals below it': () => 1e-100 * random.normal(),
  decimals: () => Number(random.normal().toFixed(4)),
  sparse: () => (random.uniform() < 0.03 ? random.normal() : 0),
};
const vector = (length, entry) => Float64Array.from({ length }, entry);
const halfZeros = (length) => vector(length, () => Math.max(0, random.normal()));

function products(matrix, x, y, precision) {
  const map = linearMap(matrix);
  const [image, back] = [vector(matrix.rows, () => 7), vector(matrix.columns, () => 7)];
  map.times(x, image, precision);
  map.transposeTimes(y, back, precision);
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

  test.each([
    ['single', 2e-7, (weights) => weights.reduce((sum, weight) => sum + Math.abs(weight), 0)],
    ['coarse', 1e-3, norm],
  ])('is as right in %s precision as promised, whatever the shifts take out', (precision, bound, size) => {
    const [rows, columns] = [131, 157];
    const shifted = vector(rows * columns, entry);
    const offset = 1000 * maxNorm(shifted);
    const shifts = [{ start: 0, size: rows, less: vector(columns, () => offset) }];
    const matrix = { rows, columns, entries: shifted.map((value) => value + offset), shifts };
    const inputs = [halfZeros(columns), halfZeros(rows).map((weight, i) => (i % 2 ? -1e-9 : 1e-9) * weight)];
    const got = products(matrix, ...inputs, precision);
    products(matrix, ...inputs).forEach((exact, k) => {
      const terms = maxNorm(shifted) * size(inputs[k]);
      expect(maxNorm(exact.map((value, j) => value - got[k][j]))).toBeLessThanOrEqual(bound * terms);
    });
  });

  test.each(['exact', 'coarse'])('has blocks that give its own bits, in %s precision', (precision) => {
    const shifts = [{ start: 3, size: 100, less: vector(157, entry) }];
    const map = linearMap({ rows: 131, columns: 157, entries: vector(131 * 157, entry), shifts });
    const [x, whole] = [halfZeros(157), new Float64Array(131)];
    const [rows, columns] = [Int32Array.of(0, 5, 6, 130), Int32Array.from(x.keys()).filter((j) => x[j] || j < 9)];
    const part = new Float64Array(rows.length);
    map.block(rows, columns).times(
      Float64Array.from(columns, (j) => x[j]),
      part,
      precision,
    );
    map.times(x, whole, precision);
    expect([...part]).toEqual(Array.from(rows, (i) => whole[i]));
  });

  test.each([5, 131])('has the squares of the terms of its %i rows', (rows) => {
    const [entries, x, out] = [vector(rows * 157, entry), halfZeros(157), vector(rows, () => 7)];
    linearMap({ rows, columns: 157, entries }).rowSquares(x, out);
    out.forEach((sum, i) => {
      const wanted = x.reduce((sum, weight, j) => sum + (weight * entries[i * 157 + j]) ** 2, 0);
      expect(Math.abs(sum - wanted)).toBeLessThanOrEqual(1e-14 * wanted);
    });
  });

  test.each(['exact', 'single', 'coarse'])('gives the same bits without WebAssembly, in %s precision', (precision) => {
    const matrix = { rows: 131, columns: 157, entries: vector(131 * 157, entry) };
    const [x, y] = [halfZeros(157), halfZeros(131)];
    const results = () => {
      const squares = new Float64Array(131);
      linearMap(matrix).rowSquares(x, squares);
      return [...products(matrix, x, y, precision), squares];
    };
    const { Instance } = WebAssembly;
    const instantiate = jest.spyOn(WebAssembly, 'Instance').mockImplementation((...args) => new Instance(...args));
    const fast = results();
    expect(instantiate.mock.results.map(({ type }) => type)).toEqual(kind === 'sparse' ? [] : Array(3).fill('return'));
    instantiate.mockImplementation(() => {
      throw new RangeError('out of memory');
    });
    expect(results()).toEqual(fast);
  });
});

test.each([9, 160, 2000])('a coarse sum of %i terms that are all the largest does not overflow', (columns) => {
  const rows = Math.ceil(20_000 / columns);
  const matrix = { rows, columns, entries: vector(rows * columns, () => -(2 ** 12)) };
  const ones = (length) => vector(length, () => 1);
  const [image, back] = products(matrix, ones(columns), ones(rows), 'coarse');
  expect(image[0] / columns).toBeCloseTo(-(2 ** 12), -1.5);
  expect(back[0] / rows).toBeCloseTo(-(2 ** 12), -1.5);
});

test('a small matrix loads no WebAssembly', () => {
  const instantiate = jest.spyOn(WebAssembly, 'Instance');
  products({ rows: 30, columns: 40, entries: vector(1200, ENTRIES.reals) }, halfZeros(40), halfZeros(30));
  expect(instantiate).not.toHaveBeenCalled();
});

describe.each(['exact', 'single', 'coarse'])('in %s precision', (precision) => {
  test.each([3, 200])('NaN in the input reaches the output, and zeros give zeros, at size %i', (size) => {
    const matrix = { rows: size, columns: size, entries: vector(size * size, ENTRIES.reals) };
    const x = halfZeros(size).fill(NaN, 1, 2);
    expect(products(matrix, x, x, precision).map((product) => product.every(Number.isNaN))).toEqual([true, true]);
    expect(products(matrix, x.fill(0), x, precision).map(maxNorm)).toEqual([0, 0]);
  });
});
