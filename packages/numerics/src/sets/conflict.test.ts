import loadHighs from 'highs';
import { EmptySet, convexSet, linearFunction, seededRandom } from '..';
import { SHAPES, atMost, ellipsoid, failingSeeds, randomProblem, ridgeSum, vector, within } from '../../test/problems';

/** The restrictions in conflict, or undefined if the set has a point. */
function conflictIn(description, v = new Float64Array(description.lower.length)) {
  const x = v.slice();
  try {
    convexSet(description).project(v, x);
  } catch (error) {
    if (error instanceof EmptySet) return error.restrictions;
    throw error;
  }
  return x.some(Number.isNaN) ? 'NaN' : undefined;
}

describe('beside HiGHS', () => {
  let highs;
  beforeAll(async () => (highs = await loadHighs()));

  /** Minimizes slope·x over a polyhedron. */
  function solve({ lower, upper, simplices, restrictions }, slope) {
    const origin = new Float64Array(lower.length);
    const sum = (index, value) =>
      ['0 x0', ...Array.from(index, (j, k) => `${value[k] < 0 ? '-' : '+'} ${Math.abs(value[k])} x${j}`)].join(' ');
    const rows = [
      ...restrictions.map(
        ({ g, equality }) => `${sum(g.index, g.gradient(origin))} ${equality ? '=' : '<='} ${-g.value(origin)}`,
      ),
      ...simplices.map(
        ({ start, size }) =>
          `${sum(
            [...Array(size).keys()].map((k) => start + k),
            Array(size).fill(1),
          )} = 1`,
      ),
    ];
    const bounds = lower.map((low, j) => `${low} <= x${j} <= ${upper[j]}`);
    const text = [
      'Minimize',
      `cost: ${sum([...slope.keys()], slope)}`,
      'Subject To',
      ...rows.map((row, i) => `r${i}: ${row}`),
      'Bounds',
      ...bounds,
      'End',
    ];
    return highs.solve(text.join('\n'));
  }

  test('no point of a random polyhedron lies beyond its projection', () => {
    const failing = failingSeeds(40, 1e-7, (seed) => {
      const { description, v, metric } = randomProblem(seed, { size: 12, rows: 25, weights: 1 });
      const x = v.slice();
      convexSet(description).project(v, x, { metric });
      // x is the projection exactly if it also minimizes the distance's linearization at x, near x.
      const slope = x.map((entry, j) => (metric[j] * (entry - v[j])) / (1 + Math.max(...v.map(Math.abs))));
      const lower = Array.from(x, (entry, j) => Math.max(description.lower[j], entry - 1));
      const upper = Array.from(x, (entry, j) => Math.min(description.upper[j], entry + 1));
      const { Status, ObjectiveValue } = solve({ ...description, lower, upper }, slope);
      return Status === 'Optimal'
        ? Math.abs(slope.reduce((sum, entry, j) => sum + entry * x[j], -ObjectiveValue))
        : Infinity;
    });
    expect(failing).toEqual([]);
  });

  test('the same sets are empty, and each conflict is minimal', () => {
    let conflicts = 0;
    const failing = failingSeeds(40, 0, (seed) => {
      const { description, v, random } = randomProblem(
        seed,
        seed % 4 ? { size: 8, rows: 12 } : { size: 3, rows: 2, blocks: 20 },
      );
      const origin = v.map(() => 0);
      const restrictions = description.restrictions.map(({ g, equality }) => {
        const shift = random.uniform() < (seed % 4 ? 0.5 : 0.15) ? 0.1 + random.uniform() : 0;
        return { g: linearFunction({ index: g.index, value: g.gradient(v) }, g.value(origin) + shift), equality };
      });
      const empty = (some) =>
        solve({ ...description, restrictions: some.map((k) => restrictions[k]) }, origin).Status === 'Infeasible';
      const conflict = conflictIn({ ...description, restrictions }, v);
      if (!conflict) return +empty([...restrictions.keys()]);
      conflicts++;
      return +(!empty(conflict) || conflict.some((k) => empty(conflict.filter((other) => other !== k))));
    });
    expect(failing).toEqual([]);
    expect(conflicts).toBeGreaterThan(10);
  });
});

test('crossed bounds, impossible rows and tiny gaps are conflicts; rounded data are not', () => {
  expect(conflictIn(within(1, 2, 1, atMost([1], 5)))).toEqual([]);
  expect(conflictIn(within(1, 0, 1, atMost([1], 5), atMost([0], -1)))).toEqual([1]);
  expect(conflictIn(within(1, 0, 1, atMost([1], -Infinity)))).toEqual([0]);
  expect(conflictIn(within(1, 0, 9, atMost([1], 1), atMost([-1], -1 - 1e-10)))).toEqual([0, 1]);
  expect(
    conflictIn(within(2, 0, 9, atMost([-1, 0], -0.1), atMost([0, -1], -0.2), atMost([1, 1], 0.3))),
  ).toBeUndefined();
});

test('curved restrictions conflict with bounds, rows and each other', () => {
  const plane = (...restrictions) => within(2, -Infinity, Infinity, ...restrictions);
  const curve = (shape, constant) => ({
    g: ridgeSum([0], [{ row: [1], f: SHAPES[shape] }], constant),
    equality: false,
  });
  expect(conflictIn(within(2, 1, 2, atMost([1, 1], 9), ellipsoid([0, 0], 1)))).toEqual([1]);
  expect(conflictIn(plane(atMost([1, 0], 9), ellipsoid([1, 2], -1)))).toEqual([1]);
  expect(conflictIn(plane(ellipsoid([0, 0], -1)))).toEqual([0]);
  expect(conflictIn(plane(ellipsoid([0, 0], 1), atMost([0, 1], 5), atMost([-1, -1], -1.5)), vector(9, -4))).toEqual([
    0, 2,
  ]);
  expect(conflictIn(plane(ellipsoid([0, 0], 1), ellipsoid([1, 0], 9), ellipsoid([2, 1], 1)))).toEqual([0, 2]);
  expect(conflictIn(plane(curve('exp', 1)))).toEqual([0]);
  expect(conflictIn(within(1, 0, 1, curve('log', 1)))).toEqual([0]);
  expect(conflictIn(within(1, 0, 1, curve('log', 0), atMost([1], 0)))).toEqual([0, 1]);
});

test.each([2, 6, 40])('two ellipsoids in %i dimensions conflict exactly when they are apart', (n) => {
  const failing = failingSeeds(n > 10 ? 6 : 30, 0, (seed) => {
    const random = seededRandom(seed);
    const draw = (entry) => Array.from({ length: n }, entry);
    const normal = draw(random.normal);
    const gap = (seed % 2 ? 1 : -1) * 10 ** (-1 - 6 * random.uniform());
    // Each touches the plane normal·x = 0 at the origin, before it is moved along the line to its center.
    const pair = [1, -1].map((side) => {
      const axes = draw(() => 10 ** (random.uniform() - 0.5));
      const reach = Math.hypot(...axes.map((axis, j) => axis * normal[j]));
      return ellipsoid(
        axes.map((axis, j) => ((1 + gap) * side * axis * axis * normal[j]) / reach),
        1,
        axes,
      );
    });
    const conflict = conflictIn(within(n, -Infinity, Infinity, ...pair), Float64Array.from(draw(random.normal)));
    return +(String(conflict) !== (gap > 0 ? '0,1' : 'undefined'));
  });
  expect(failing).toEqual([]);
});
