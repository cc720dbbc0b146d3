import { axpy, dot, leastSquares, norm, seededRandom } from '..';

function problem(seed) {
  const random = seededRandom(seed);
  const length = 1 + Math.floor(40 * random.uniform());
  const draw = (scale) => Float64Array.from({ length }, () => scale * random.normal());
  const columns = Array.from({ length: seed % 14 }, () => draw(10 ** (4 * random.normal())));
  if (seed % 3 === 0 && columns.length > 2) columns[2] = columns[0].map((entry) => -3 * entry);
  if (seed % 5 === 0) columns[1]?.fill(0);
  return { columns, target: draw(1) };
}

function solved(solve, { columns, target }) {
  const rest = target.slice();
  const copies = columns.map((column) => column.slice());
  return { weights: solve(copies, rest), rest };
}

const problems = Array.from({ length: 200 }, (_, seed) => problem(seed));

test('what is left of the target is the weighted sum, and is orthogonal to every column', () => {
  for (const { columns, target } of problems) {
    const { weights, rest } = solved(leastSquares, { columns, target });
    const sum = target.slice();
    columns.forEach((column, k) => axpy(weights[k], column, sum));
    axpy(-1, rest, sum);
    expect(norm(sum)).toBeLessThan(1e-10);
    for (const column of columns) expect(Math.abs(dot(column, rest))).toBeLessThanOrEqual(1e-10 * norm(column));
  }
});

test('a column that depends on earlier ones, or is not finite, gets weight 0', () => {
  const columns = [
    [1, 0, 0],
    [NaN, 1, 0],
    [2, 0, 0],
    [0, Infinity, 0],
    [1, 1, 0],
  ].map((column) => Float64Array.from(column));
  const { weights, rest } = solved(leastSquares, { columns, target: Float64Array.of(5, 2, 7) });
  expect([...weights, ...rest]).toEqual([-3, 0, 0, 0, -2, 0, 0, 7]);
});

test('the bits are the same without WebAssembly', () => {
  const expected = problems.map((problem) => solved(leastSquares, problem));
  const refuse = jest.spyOn(WebAssembly, 'Instance').mockImplementation(() => {
    throw new RangeError('no room');
  });
  jest.isolateModules(() => {
    const plain = require('..').leastSquares; // eslint-disable-line @typescript-eslint/no-require-imports
    expect(problems.map((problem) => solved(plain, problem))).toEqual(expected);
  });
  expect(refuse).toHaveBeenCalled();
  refuse.mockRestore();
});
