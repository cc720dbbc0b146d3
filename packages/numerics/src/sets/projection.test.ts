import { EmptySet, convexSet, linearFunction, maxNorm, seededRandom } from '..';
import { projectionError } from '../../test/optimality';
import { SHAPES, atMost, ellipsoid, failingSeeds, randomProblem, ridgeSum, vector, within } from '../../test/problems';

function project(description, v, options?) {
  const out = v.slice();
  convexSet(description).project(out, out, options);
  return out;
}
const near = (values, digits = 14) => values.map((value) => expect.closeTo(value, digits));

test.each([
  ['boxes and simplices', 300, 1e-14, { size: 12, rows: 0, weights: 20, units: 10 }],
  ['degenerate polyhedra', 300, 1e-12, { size: 8, rows: 16, weights: 1 }],
  ['badly scaled polyhedra', 200, 1e-12, { size: 8, rows: 16, weights: 2, units: 10 }],
  ['weights over forty decades', 300, 1e-10, { size: 8, rows: 10, weights: 20, units: 5, lowRank: 1 }],
  ['rank-one terms', 200, 1e-12, { size: 8, rows: 6, weights: 2, lowRank: 3 }],
  ['60 coordinates and 200 rows', 4, 1e-10, { size: 60, rows: 200, weights: 1 }],
  ['independent blocks with rows across', 20, 1e-12, { size: 4, rows: 4, blocks: 40, weights: 6, lowRank: 1 }],
  ['curved sets', 150, 1e-8, { size: 5, rows: 3, curves: 2, weights: 2, units: 4, lowRank: 1 }],
  ['curved blocks', 4, 1e-8, { size: 3, rows: 2, curves: 1, blocks: 30, weights: 1 }],
])(
  'projections are optimal, from no guess, a good one, a wild one and a nearby point: %s',
  (_, count, limit, recipe) => {
    const failing = failingSeeds(count, limit, (seed) => {
      const problem = randomProblem(seed, recipe);
      const { description, v, unit, metric, lowRank, random } = problem;
      const set = convexSet(description);
      const [x, multipliers] = [v.slice(), new Float64Array(description.restrictions.length)];
      const error = (near?) => {
        set.project(v, x, { metric, lowRank, multipliers, near });
        return projectionError(problem, x, multipliers);
      };
      const cold = error();
      unit.forEach((size, j) => (v[j] += 0.1 * size * random.normal()));
      const warm = error();
      multipliers.set(multipliers.map(() => random.normal() * 10 ** (10 * random.normal())));
      const wild = error();
      unit.forEach((size, j) => (v[j] += 0.1 * size * random.normal()));
      multipliers.fill(0);
      return Math.max(cold, warm, wild, error(x));
    });
    expect(failing).toEqual([]);
  },
);

test.each([
  ['polyhedra', 150, { size: 8, rows: 6, weights: 1, lowRank: 2 }],
  ['blocks', 10, { size: 4, rows: 2, blocks: 30, weights: 1, lowRank: 2 }],
  ['curved sets', 60, { size: 5, rows: 2, curves: 2, weights: 1, lowRank: 1 }],
])('the derivative agrees with differences: %s', (_, count, recipe) => {
  const failing = failingSeeds(count, 1e-4, (seed) => {
    const { description, v: round, metric, lowRank: stiff, random } = randomProblem(seed, recipe);
    const set = convexSet(description);
    // Off the round numbers, where the projection has kinks.
    const v = round.map((entry) => entry + 0.3 * random.normal());
    const lowRank = stiff.map((term) => ({ ...term, slope: Math.min(term.slope, 100) }));
    const [dv, dTargets] = [v.map(random.normal), lowRank.map(random.normal)];
    const moved = (step) => {
      const [x, multipliers] = [
        v.map((entry, j) => entry + step * dv[j]),
        new Float64Array(description.restrictions.length),
      ];
      const shifted = lowRank.map((term, k) => ({ ...term, target: term.target + step * dTargets[k] }));
      return { x, derivative: set.project(x, x, { metric, lowRank: shifted, multipliers }) };
    };
    const [ahead, behind] = [moved(1e-7).x, moved(-1e-7).x];
    const dx = dv.slice();
    moved(0).derivative(dx, dx, dTargets);
    return maxNorm(dx.map((entry, j) => entry - (ahead[j] - behind[j]) / 2e-7));
  });
  expect(failing).toEqual([]);
});

test.each([1, 40])('the derivative of unique multipliers agrees with differences, for %i players', (players) => {
  const random = seededRandom(players);
  const n = 3 * players;
  const row = (index) => ({ index, value: index.map(() => 0.5 + random.uniform()) });
  const all = [...Array(n).keys()];
  const own = all.filter((j) => j % 3 === 0).map((j) => linearFunction(row([j, j + 1]), -1));
  const linear = [...own, linearFunction(row(all), -1.5 * players)].map((g) => ({ g, equality: false }));
  const set = convexSet(within(n, 0, 9, ...linear, ellipsoid(Array(n).fill(0), 1.2 * players)));
  const [v, dv] = [Float64Array.from(all, () => 3 + random.normal()), Float64Array.from(all, random.normal)];
  const term = { row: row(all), slope: 0.1 / players, target: 1 };
  const moved = (step) => {
    const [x, multipliers] = [v.map((entry, j) => entry + step * dv[j]), new Float64Array(players + 2)];
    return { multipliers, derivative: set.project(x, x, { multipliers, lowRank: [{ ...term, target: 1 + step }] }) };
  };
  const [ahead, behind] = [moved(1e-6).multipliers, moved(-1e-6).multipliers];
  const dMultipliers = new Float64Array(players + 2);
  moved(0).derivative(dv, dv.slice(), [1], dMultipliers);
  expect(maxNorm(dMultipliers)).toBeGreaterThan(0.01);
  expect([...dMultipliers]).toEqual(near([...ahead.map((entry, i) => (entry - behind[i]) / 2e-6)], 6));
});

test('a result does not depend on earlier calls', () => {
  for (let seed = 0; seed < 40; seed++) {
    const recipe = { size: 5, rows: 5, lowRank: 2, curves: seed % 2, blocks: seed % 8 < 2 ? 15 : undefined };
    const { description, v, inside, metric, lowRank } = randomProblem(seed, recipe);
    const [set, x] = [convexSet(description), v.slice()];
    const elsewhere = v.map((entry) => -entry);
    set.project(elsewhere, x, { lowRank: seed % 3 ? lowRank : [] })(v, x);
    set.projectTangent(inside, v, x);
    set.project(v, x, { metric, lowRank });
    expect(x).toEqual(project(description, v, { metric, lowRank }));
  }
});

test('a simplex adds up to 1 whatever the common offset', () => {
  const random = seededRandom(1);
  const simplex = { ...within(1000, 0, 1), simplices: [{ start: 0, size: 1000 }] };
  const v = Float64Array.from({ length: 1000 }, () => random.integer(64) / 4096);
  const x = project(
    simplex,
    v.map((entry) => entry + 2 ** 40),
  );
  expect(x).toEqual(project(simplex, v));
  expect(x.reduce((sum, entry) => sum + entry)).toBeCloseTo(1, 14);
  expect(project(simplex, v.fill(1e300, 7, 8))[7]).toBe(1);
});

test('an even metric gives what a nearly even one does, on a simplex of any shape', () => {
  const failing = failingSeeds(300, 1e-14, (seed) => {
    const random = seededRandom(seed);
    const size = 2 + random.integer(200);
    const simplex = { ...within(size, 0, 1), simplices: [{ start: 0, size }] };
    const spread = 10 ** (random.integer(12) - 8);
    const v = Float64Array.from({ length: size }, () => spread * (seed % 2 ? random.normal() : random.integer(3)));
    v[random.integer(size)] += [0, 0.5, 1, -Infinity][seed % 4];
    const metric = new Float64Array(size).fill(1);
    // Far from the support, so that its weight changes nothing but the code that runs.
    [v[size - 1], metric[size - 1]] = [-1e9, 2];
    if (v.every((entry) => entry <= -1e9)) return 0;
    const general = project(simplex, v, { metric });
    return maxNorm(project(simplex, v).map((entry, j) => entry - general[j])) / size;
  });
  expect(failing).toEqual([]);
});

test('a very stiff rank-one term and a cap on 100,000 coordinates are met to rounding', () => {
  const n = 100_000;
  const random = seededRandom(2);
  const draw = (entry) => Float64Array.from({ length: n }, entry);
  const index = Int32Array.from({ length: n }, (_, j) => j);
  const cap = { g: linearFunction({ index, value: draw(random.uniform) }, -8000), equality: false };
  const lowRank = [{ row: { index, value: draw(() => 1) }, slope: 1, target: 25_000 }];
  const problem = {
    description: within(n, 0, 1, cap),
    v: draw(random.normal),
    metric: draw(() => 1),
    unit: draw(() => 0),
    lowRank,
  };
  const multipliers = vector(0);
  const x = project(problem.description, problem.v, { lowRank, multipliers });
  expect(multipliers[0]).toBeGreaterThan(0);
  expect(projectionError(problem, x, multipliers)).toBeLessThan(1e-13);
});

test('a far point lands on the set to the rounding of the result', () => {
  expect([
    ...project(within(2, -Infinity, Infinity, atMost([1, 2], 3), atMost([2, 1], 3)), vector(1e18, 1e18)),
  ]).toEqual(near([1, 1]));
  expect([...project(within(2, -Infinity, Infinity, ellipsoid([0, 0], 25)), vector(3e18, 4e18))]).toEqual(
    near([3, 4], 13),
  );
});

test('huge guesses that cancel do not round the point away', () => {
  const line = within(2, -9, 9, atMost([1, 3], 1), atMost([-1, -3], -1));
  expect([...project(line, vector(1.1, 0.3), { multipliers: vector(1e25, 1e25) })]).toEqual(near([1, 0]));
});

test('curved sets of a single point are found', () => {
  const plane = (...restrictions) => within(2, -Infinity, Infinity, ...restrictions);
  expect([...project(plane(ellipsoid([0, 0], 0)), vector(3, 4))]).toEqual(near([0, 0]));
  expect([...project(plane(ellipsoid([1, 2], 0)), vector(3, 4))]).toEqual(near([1, 2], 12));
  // Where two curves touch, rounding g by ε moves the point by √ε.
  expect([...project(plane(ellipsoid([0, 0], 1), ellipsoid([2, 0], 1)), vector(3, 4))]).toEqual(near([1, 0], 6));
  expect([...project(plane(ellipsoid([0, 0], 1), atMost([-1, 0], -1)), vector(3, 4))]).toEqual(near([1, 0], 6));
});

test.each([
  ['log', -1, -5, Math.exp(-1)],
  ['log', -60, -5, Math.exp(-60)],
  ['root', 0.5, -5, 0.25],
  ['entropy', 0.25 * Math.log(2), -5, 0.0625],
  ['power', -8, 1e9, 4],
  ['exp', -1, 5000, 0],
])('%s(x) + %d <= 0 is met from %d, across singular bounds and overflow', (shape, constant, v, expected) => {
  const g = ridgeSum([0], [{ row: [1], f: SHAPES[shape] }], constant);
  const x = project(within(1, shape === 'exp' ? -Infinity : 0, Infinity, { g, equality: false }), vector(v));
  expect(x[0]).toBeCloseTo(expected, 13);
  expect(g.value(x)).toBeLessThan(1e-12);
});

test('NaN anywhere gives NaN, and leaves the set usable', () => {
  const simplex = { ...within(2, 0, 1), simplices: [{ start: 0, size: 2 }] };
  const cut = within(2, 0, 1, atMost([1, 1], 1));
  const term = { row: { index: [0, 1], value: [1, 1] }, slope: 1, target: 0 };
  const v = vector(2, 3);
  const results = [
    ...[within(2, 0, 1), simplex, cut, within(2, 0, 1, ellipsoid([0, 0], 1))].map((set) =>
      project(set, vector(NaN, 3)),
    ),
    ...[simplex, cut].map((set) => project(set, v, { metric: vector(NaN, 1) })),
    ...[atMost([NaN, 1], 1), atMost([1, 1], NaN), ellipsoid([0, 0], NaN)].map((bad) =>
      project(within(2, 0, 1, bad), v),
    ),
    ...[{ slope: NaN }, { target: NaN }].map((bad) => project(cut, v, { lowRank: [{ ...term, ...bad }] })),
  ];
  expect(results.map((x) => x[0])).toEqual(results.map(() => NaN));

  const [set, x] = [convexSet(cut), vector(0, 0)];
  set.project(vector(NaN, NaN), x)(v, x);
  expect(x).toEqual(vector(NaN, NaN));
  set.project(v, x, { multipliers: vector(NaN) });
  expect(x).toEqual(vector(0, 1));
});

test('infinite bounds of rows, and rank-one terms without slope, do nothing', () => {
  const lowRank = [{ row: { index: [0], value: [1] }, slope: 0, target: 7 }];
  expect(project(within(2, 0, 1, atMost([1, 1], Infinity)), vector(0.5, 3), { lowRank })).toEqual(vector(0.5, 1));
});

test('a nonlinear equality is refused', () => {
  expect(() => convexSet(within(1, 0, 1, { ...ellipsoid([0], 1), equality: true }))).toThrow(/nonlinear equality/);
});

test('a projection near the origin ends, although the curve there is rounded far more coarsely', () => {
  const failing = failingSeeds(30, 1e-14, (seed) => {
    const random = seededRandom(seed);
    const center = Array.from({ length: 5 }, random.normal);
    const ball = ellipsoid(center, Math.hypot(...center) ** 2);
    const v = Float64Array.from(center, (entry) => -1e-15 * entry);
    return maxNorm(project(within(5, -9, 9, ball), v));
  });
  expect(failing).toEqual([]);
});

test.each([
  ['a light coordinate thrown far by a heavy one', 1552],
  ['a kink within rounding of the last step', 815],
  ['redundant rows that would be solved in turn', 5975],
  ['multipliers that reach 0 together', 11787],
])('rare cases at extreme weights: %s', (_, seed) => {
  const problem = randomProblem(seed, { size: 10, rows: 15, weights: 20, units: 5, lowRank: 1 });
  const { description, v, unit, metric, lowRank, random } = problem;
  const [set, x, multipliers] = [convexSet(description), v.slice(), new Float64Array(description.restrictions.length)];
  for (let call = 0; call < 2; call++) {
    set.project(v, x, { metric, lowRank, multipliers });
    expect(projectionError(problem, x, multipliers)).toBeLessThan(1e-12);
    unit.forEach((size, j) => (v[j] += 0.1 * size * random.normal()));
  }
});

test.each([16597, 19029, 25692, 26433])(
  'a bound that is 0 but for rounding does not empty the set: seed %i',
  (seed) => {
    const recipe = { size: 10, rows: 15, weights: 20, units: 5, lowRank: 1 };
    const { description, v, metric, lowRank } = randomProblem(seed, recipe);
    expect(maxNorm(project(description, v, { metric, lowRank }))).toBeLessThan(Infinity);
  },
);

test('the rounding of a bound is forgiven, but no more, however wide the box', () => {
  const apart = (gap, upper) => () =>
    project(within(2, 0, upper, atMost([1, -1], 0), atMost([-1, 1], -gap)), vector(0, 0));
  for (const upper of [1, 1e20, Infinity]) {
    expect(maxNorm(apart(0.1 + 0.2 - 0.3, upper)())).toBeLessThan(1e-15);
    expect(apart(1e-13, upper)).toThrow(EmptySet);
  }
  expect(apart(1e-20, 1e-12)).toThrow(EmptySet);
});
