import { convexSet, linearFunction, maxNorm } from '..';
import { projectionError } from '../../test/optimality';
import { SHAPES, atMost, ellipsoid, failingSeeds, randomProblem, ridgeSum, vector, within } from '../../test/problems';

function tangent(description, x, d, metric?) {
  const out = d.slice();
  convexSet(description).projectTangent(x, out, out, metric);
  return out;
}

/** The tangent cone at x, written out as a polyhedron. */
function coneAt({ description: { lower, upper, simplices, restrictions }, unit }, x) {
  const met = (slack, j) => slack < 1e-12 * unit[j];
  const mixed = (j) => simplices.some(({ start, size }) => j >= start && j < start + size);
  const sums = simplices.map(({ start, size }) => {
    const index = Array.from({ length: size }, (_, k) => start + k);
    return { g: linearFunction({ index, value: index.map(() => 1) }, 0), equality: true };
  });
  const planes = restrictions.flatMap(({ g, equality }) => {
    const value = g.gradient(x);
    const scale = value.reduce((sum, entry, k) => sum + Math.abs(entry) * unit[g.index[k]], 0);
    return g.value(x) < -1e-12 * scale ? [] : { g: linearFunction({ index: g.index, value }, 0), equality };
  });
  return {
    lower: x.map((at, j) => (met(at - lower[j], j) ? 0 : -Infinity)),
    upper: x.map((at, j) => (met(upper[j] - at, j) && !mixed(j) ? 0 : Infinity)),
    simplices: [],
    restrictions: [...sums, ...planes],
  };
}

describe.each([
  ['boxes and simplices', 150, { size: 12, rows: 0, weights: 3, units: 10 }],
  ['degenerate, badly scaled polyhedra', 200, { size: 8, rows: 14, weights: 2, units: 8 }],
  ['blocks', 10, { size: 4, rows: 4, blocks: 30, weights: 1 }],
])('on %s', (_, count, recipe) => {
  test.each(['a corner', 'a projection'])('the direction at %s is optimal on the cone', (where) => {
    const failing = failingSeeds(count, 1e-9, (seed) => {
      const problem = randomProblem(seed, recipe);
      const { description, inside: x, v, unit, metric, random } = problem;
      if (where === 'a projection') convexSet(description).project(v, x, { metric });
      const d = unit.map((size) => size * random.normal());
      const cone = coneAt(problem, x);
      const [expected, multipliers] = [d.slice(), new Float64Array(cone.restrictions.length)];
      convexSet(cone).project(d, expected, { metric, multipliers });
      return Math.max(
        projectionError({ ...problem, description: cone, v: d }, expected, multipliers),
        maxNorm(tangent(description, x, d, metric).map((entry, j) => (entry - expected[j]) / unit[j])),
      );
    });
    expect(failing).toEqual([]);
  });
});

test('a curved restriction counts by its tangent plane, where it is met', () => {
  const disc = within(2, -9, 9, ellipsoid([0, 0], 25));
  expect([...tangent(disc, vector(3, 4), vector(7, 1))]).toEqual([expect.closeTo(4, 14), expect.closeTo(-3, 14)]);
  expect(tangent(disc, vector(3, 4), vector(-7, 1))).toEqual(vector(-7, 1));
  expect(tangent(disc, vector(3, 3.99), vector(7, 1))).toEqual(vector(7, 1));
});

test('an infinite gradient does no harm', () => {
  const roots = [
    [1, 0],
    [0, 1],
  ].map((row) => ({ row, f: SHAPES.root }));
  const set = (level) => within(2, 0, 9, { g: ridgeSum([0, 1], roots, level), equality: false });
  expect(tangent(set(1), vector(0, 1), vector(1, -1))).toEqual(vector(1, -1));
  expect(tangent(set(0.5), vector(0, 1), vector(-1, -1))).toEqual(vector(0, -1));
});

test('a face within rounding counts as met, and one further off does not', () => {
  const set = within(2, 0, 1, atMost([0, 3], 0.9));
  expect(tangent(set, vector(1e-17, 0.3), vector(-1, 1))).toEqual(vector(0, 0));
  expect(tangent(set, vector(1e-11, 0.3 - 1e-11), vector(-1, 1))).toEqual(vector(-1, 1));
});

test('NaN in the point or the direction gives NaN', () => {
  const set = within(2, 0, 1, atMost([1, 1], 1));
  expect([tangent(set, vector(NaN, 1), vector(1, 1))[0], tangent(set, vector(0, 1), vector(NaN, 1))[0]]).toEqual([
    NaN,
    NaN,
  ]);
});
