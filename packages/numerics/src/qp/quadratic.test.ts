import { convexSet } from '..';
import { quadraticError } from '../../test/optimality';
import { atMost, failingSeeds, randomHessian, randomProblem, vector, within } from '../../test/problems';

function sparse(matrix) {
  const n = Math.sqrt(matrix.length);
  const below = [...matrix.keys()].filter((k) => k % n < Math.floor(k / n));
  return {
    diagonal: Float64Array.from({ length: n }, (_, j) => matrix[j * (n + 1)]),
    offDiagonal: {
      row: Int32Array.from(below, (k) => Math.floor(k / n)),
      column: Int32Array.from(below, (k) => k % n),
      value: Float64Array.from(below, (k) => matrix[k]),
    },
  };
}

test.each([
  ['boxes and simplices', 100, 1e-12, 12, { size: 25, rows: 0, units: 5 }],
  ['degenerate polyhedra', 200, 1e-11, 2, { size: 8, rows: 14, units: 8 }],
  ['ill-conditioned on polyhedra', 200, 1e-11, 12, { size: 8, rows: 8, weights: 4, units: 3 }],
  ['200 coordinates', 2, 1e-11, 8, { size: 200, rows: 20 }],
  ['curved sets', 60, 1e-8, 4, { size: 5, rows: 3, curves: 2 }],
])('minima are optimal, and the same whether prepared or not: %s', (_, count, limit, decades, recipe) => {
  const failing = failingSeeds(count, limit, (seed) => {
    const problem = randomProblem(seed, recipe);
    const { description, v, unit, metric, random } = problem;
    const hessian = randomHessian(problem, decades);
    const [set, entries] = [convexSet(description), sparse(hessian)];
    const size = 10 ** (-(seed % 2) * decades * random.uniform());
    const gradient = metric.map((weight, j) => size * weight * unit[j] * random.normal());
    const [x, multipliers] = [v.slice(), new Float64Array(description.restrictions.length)];
    const error = () => {
      const [center, fresh] = [x.slice(), x.slice()];
      convexSet(description).minimize(sparse(hessian), gradient, center, fresh, multipliers.slice());
      set.minimize(entries, gradient, x, x, multipliers);
      const same = x.every((entry, j) => entry === fresh[j]);
      return same ? quadraticError(problem, hessian, gradient, center, x, multipliers) : Infinity;
    };
    return Math.max(error(), error());
  });
  expect(failing).toEqual([]);
});

function minimum(description, hessian, gradient) {
  const out = vector(0, 0);
  convexSet(description).minimize(sparse(hessian), gradient, out, out);
  return out;
}

test('an almost linear objective ends on its vertex', () => {
  const hessian = vector(2e-20, 1e-20, 1e-20, 2e-20);
  expect([...minimum(within(2, 0, 1, atMost([1, 1], 1.5)), hessian, vector(-2, -1))]).toEqual([
    1,
    expect.closeTo(0.5, 15),
  ]);
});

test('NaN, and a Hessian that is not positive definite, give NaN', () => {
  const box = within(2, -1, 1);
  expect(minimum(box, vector(2, 1, 1, 2), vector(NaN, 1))[0]).toBeNaN();
  expect(minimum(box, vector(2, NaN, NaN, 2), vector(1, 1))[0]).toBeNaN();
  expect(minimum(box, vector(1, 2, 2, 1), vector(1, 1))[0]).toBeNaN();
});

test('an empty set names its conflict', () => {
  const empty = within(2, 0, 9, atMost([1, 1], 1), atMost([0, 1], 5), atMost([-1, 0], -2));
  expect(() => minimum(empty, vector(2, 1, 1, 2), vector(1, 1))).toThrow(
    expect.objectContaining({ restrictions: [0, 2] }),
  );
});
