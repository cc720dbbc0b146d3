import { convexSet, isDefinite, maxNorm, seededRandom, symmetricEigenvalues } from '..';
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

/** A band, and terms with slopes of either sign. Also gives the same matrix in full. */
function structuredHessian(n, random) {
  const matrix = new Float64Array(n * n);
  const diagonal = Float64Array.from({ length: n }, () => 0.5 + 2 * random.uniform() - +(random.uniform() < 0.5 / n));
  const row = Int32Array.from({ length: n - 1 }, (_, k) => k + 1);
  const offDiagonal = { row, column: row.map((i) => i - 1), value: Float64Array.from(row, () => random.normal() / 4) };
  const lowRank = [1, -1, 0].map((sign) => {
    const index = [...diagonal.keys()].filter(() => random.uniform() < 0.8);
    return {
      row: { index, value: index.map(random.normal) },
      slope: (sign * (sign > 0 ? 9 : 1) * random.uniform()) / n,
    };
  });
  diagonal.forEach((entry, j) => (matrix[j * (n + 1)] = entry));
  row.forEach((i, k) => (matrix[i * n + i - 1] = matrix[(i - 1) * n + i] = offDiagonal.value[k]));
  for (const { row, slope } of lowRank) {
    row.index.forEach((i, k) =>
      row.index.forEach((j, l) => (matrix[i * n + j] += slope * row.value[k] * row.value[l])),
    );
  }
  return { hessian: { diagonal, offDiagonal, lowRank }, matrix };
}

test('a band with terms of either sign is definite when its eigenvalues say so, and then has its minimum found', () => {
  const verdicts = new Set();
  const failing = failingSeeds(150, 1e-11, (seed) => {
    const problem = randomProblem(seed, { size: 14, rows: 5 });
    const { description, inside, random } = problem;
    const { hessian, matrix } = structuredHessian(inside.length, random);
    const definite = symmetricEigenvalues(matrix).values[0] > 0;
    verdicts.add(definite);
    if (isDefinite(hessian) !== definite) return Infinity;
    if (!definite) return 0;
    const [gradient, x] = [inside.map(random.normal), inside.slice()];
    const multipliers = new Float64Array(description.restrictions.length);
    convexSet(description).minimize(hessian, gradient, inside, x, multipliers);
    return quadraticError(problem, matrix, gradient, inside, x, multipliers);
  });
  expect(failing).toEqual([]);
  expect(verdicts.size).toBe(2);
});

test.each([1, -1])('a diagonal with a term of sign %i on 20,000 coordinates is never multiplied out', (sign) => {
  const n = 20_000;
  const random = seededRandom(3);
  const [ones, gradient] = [new Float64Array(n).fill(1), Float64Array.from({ length: n }, random.normal)];
  const slope = (0.5 * sign) / n;
  const hessian = { diagonal: ones, lowRank: [{ row: { index: Int32Array.from(ones.keys()), value: ones }, slope }] };
  const x = new Float64Array(n);
  convexSet(within(n, 0, Infinity)).minimize(hessian, gradient, x, x);
  const pull = slope * x.reduce((sum, entry) => sum + entry);
  expect(maxNorm(x.map((entry, j) => entry - Math.max(0, -gradient[j] - pull)))).toBeLessThan(1e-11);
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
