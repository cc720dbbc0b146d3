import { parseFormula, toFormula } from '@kyfan/formula';
import { multiply } from '@kyfan/numerics';
import { smoothFunction } from './functions';
import { isNonconvex } from './nonconvex';
import { ownSet, productSet } from './sets';

const term = (text, variables, parameters = []) => ({
  formula: toFormula(parseFormula(text), variables.length + parameters.length, (leaf) => 'abc'.indexOf(leaf.name)),
  variables,
  parameters,
});
const sum = (...terms) => ({ constant: 1, index: [1], coefficient: [5], terms });

const entriesOf = (hessian) =>
  Array.from(hessian.diagonal).flatMap((_, i) => {
    const [unit, row] = [0, 1].map(() => new Float64Array(hessian.diagonal.length));
    multiply(hessian, unit.fill(1, i, i + 1), row);
    return Array.from(row);
  });

test('a smooth function adds up its linear part and its terms', () => {
  const f = smoothFunction(sum(term('c*a^2*b', [3, 1], [2]), term('a^3', [3])));
  const x = Float64Array.of(9, 2, 9, 3);
  const hessian = entriesOf(f.hessian(x));
  expect([Array.from(f.index), f.linear, f.value(x)]).toEqual([[1, 3], false, 74]);
  expect([Array.from(f.gradient(x)), hessian]).toEqual([
    [23, 51],
    [0, 12, 12, 26],
  ]);
});

test('the Hessian of a long norm is (I − xxᵀ/r²)/r', () => {
  const x = Float64Array.from({ length: 20 }, (_, k) => k - 7);
  const text = `sqrt(${Array.from(x, (_, k) => `x${k}^2`).join(' + ')})`;
  const formula = toFormula(parseFormula(text), 20, (leaf) => +leaf.name.slice(1));
  const f = smoothFunction(sum({ formula, variables: [...x.keys()], parameters: [] }));
  const hessian = entriesOf(f.hessian(x));
  const r = Math.hypot(...x);
  x.forEach((a, i) =>
    x.forEach((b, j) => expect(hessian[20 * i + j]).toBeCloseTo((+(i === j) - (a * b) / r ** 2) / r, 12)),
  );
});

test('a constraint is called not convex only if it is so as a whole, within its box', () => {
  const [lower, upper] = [
    [0, 0, -Infinity],
    [Infinity, 1, Infinity],
  ];
  const judged = (...terms) => isNonconvex(sum(...terms), lower, upper);
  expect(judged(term('a^3', [0]), term('abs(a - b)', [1, 2]), term('-sqrt(a)', [0]))).toBe(false);
  expect(judged(term('a^2 + b^2', [0, 1]), term('-a*b', [0, 1]))).toBe(false);
  expect(judged(term('a^3', [2]))).toBe(true);
  expect(judged(term('1e20*a^2', [0]), term('sqrt(a)', [1]))).toBe(true);
  expect(judged(term('a*b', [0, 1]))).toBe(true);
});

test("the product set has each player's set at its offset", () => {
  const player = (offset) => ({
    offset,
    variables: [{ size: 1 }, { size: 2, simplex: true }],
    lower: [-1, 0, 0],
    upper: [offset, 1, 1],
    constraints: [{ equality: false, g: sum(term('a^2', [0])) }],
  });
  const { upper, simplices, restrictions } = productSet({ dimension: 6, players: [player(0), player(3)] });
  expect(Array.from(upper)).toEqual([0, 1, 1, 3, 1, 1]);
  expect(simplices).toEqual([
    { start: 1, size: 2 },
    { start: 4, size: 2 },
  ]);
  expect(restrictions[1].g.value(Float64Array.of(0, 0, 0, 3, 1, 0))).toBe(15);
  expect(ownSet(player(3)).restrictions[0].g.value(Float64Array.of(3, 1, 0))).toBe(15);
});
