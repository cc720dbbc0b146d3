import { convexSet, EmptySet, linearFunction, maxNorm } from '..';
import { projectionError } from '../../test/optimality';
import { failingSeeds } from '../../test/problems';
import { SPARSE_SETS, sparseProblem } from '../../test/sparse-problems';

describe.each(Object.keys(SPARSE_SETS))('a large sparse set of %s', (kind) => {
  test('is projected onto optimally, from afar and from a nearby point, and again to the same bits', () => {
    const failing = failingSeeds(2, 1e-11, (seed) => {
      const problem = sparseProblem(kind, seed);
      const { description, v, metric, lowRank, random } = problem;
      const set = convexSet(description);
      const project = (near?) => {
        const [x, multipliers] = [v.slice(), new Float64Array(description.restrictions.length)];
        const derivative = set.project(v, x, { metric, lowRank, multipliers, near });
        return { x, derivative, error: projectionError(problem, x, multipliers) };
      };
      const cold = project();
      v.forEach((entry, j) => (v[j] = entry + 0.05 * random.normal()));
      const warm = project(cold.x);
      const dv = v.map(random.normal);
      const again = project(cold.x);
      expect(again.x).toEqual(warm.x);

      const dx = dv.slice();
      again.derivative(dv, dx);
      v.forEach((entry, j) => (v[j] = entry + 1e-7 * dv[j]));
      expect(maxNorm(project(warm.x).x.map((entry, j) => (entry - warm.x[j]) / 1e-7 - dx[j]))).toBeLessThan(1e-3);
      return Math.max(cold.error, warm.error);
    });
    expect(failing).toEqual([]);
  });

  test('is empty once a row asks for more than several others allow together, and that row is named', () => {
    const { description, v, metric } = sparseProblem(kind, 0);
    const { restrictions } = description;
    const origin = v.map(() => 0);
    const sum = origin.slice();
    let constant = 0;
    for (const { g } of restrictions.filter((_, k) => k % Math.ceil(restrictions.length / 8) === 1)) {
      g.gradient(origin).forEach((entry, k) => (sum[g.index[k]] -= entry));
      constant -= g.value(origin);
    }
    const index = [...sum.keys()].filter((j) => sum[j] !== 0);
    const g = linearFunction({ index, value: index.map((j) => sum[j]) }, constant + 1e-3);
    const set = convexSet({ ...description, restrictions: [...restrictions, { g, equality: false, coupling: true }] });
    expect(() => set.project(v, v.slice(), { metric })).toThrow(
      expect.objectContaining({ name: EmptySet.name, restrictions: expect.arrayContaining([restrictions.length]) }),
    );
  });
});
