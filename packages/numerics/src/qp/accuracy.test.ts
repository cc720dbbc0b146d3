import { cancelWhen, convexSet, EmptySet, linearFunction, seededRandom } from '..';
import { projectionError } from '../../test/optimality';
import { sparseProblem } from '../../test/sparse-problems';

test('a projection that may stop short is near the exact one, and breaks only coupling rows', () => {
  let stoppedShort = 0;
  for (let seed = 0; seed < 6; seed++) {
    const { description, v, metric, inside: near } = sparseProblem('dynamics', seed);
    const [exact, rough] = [0, 0.01].map((accuracy) => {
      const x = v.slice();
      convexSet(description).project(v, x, { metric, near, accuracy });
      return x;
    });
    const distance = (x) => Math.sqrt(exact.reduce((sum, entry, j) => sum + metric[j] * (entry - x[j]) ** 2, 0));
    expect(distance(rough)).toBeLessThan(0.1 * distance(near));
    if (distance(rough) > 1e-6 * distance(near)) stoppedShort++;
    expect(rough.every((entry, j) => description.lower[j] <= entry && entry <= description.upper[j])).toBe(true);
    const own = description.restrictions.filter(({ coupling }) => !coupling);
    expect(Math.max(...own.map(({ g }) => Math.abs(g.value(rough))))).toBeLessThan(1e-9);
  }
  expect(stoppedShort).toBeGreaterThan(0);
});

/** Cars that must stay 10 apart, and the positions, speeds and accelerations at which they would coast. */
function platoon(cars, steps, seed) {
  const random = seededRandom(seed);
  const [lower, upper, restrictions, wished, weights] = [[], [], [], [], []];
  const row = (index, value, level, equality = true) =>
    restrictions.push({ g: linearFunction({ index, value }, -level), equality, coupling: !equality });
  for (let car = 0; car < cars; car++) {
    const speed = 15 + 2 * random.uniform();
    for (let t = 0; t < steps; t++) {
      const j = wished.push(-12 * car + speed * 0.2 * (t + 1), speed, 0) - 3;
      weights.push(2e-6, 4e-3, 1);
      lower.push(-Infinity, -Infinity, -4);
      upper.push(Infinity, Infinity, 2);
      if (t > 0) row([j - 3, j - 2, j, j + 2], [-1, -0.2, 1, -0.02], 0);
      else row([j, j + 2], [1, -0.02], wished[j]);
      if (t > 0) row([j - 2, j + 1, j + 2], [-1, 1, -0.2], 0);
      else row([j + 1, j + 2], [1, -0.2], speed);
      if (car > 0) row([j - 3 * steps, j], [-1, 1], -10, false);
    }
  }
  const [v, metric] = [wished, weights].map((list) => Float64Array.from(list));
  return { description: { lower, upper, simplices: [], restrictions }, v, metric };
}

/** How often the work polls. It is cancelled beyond `most`. */
function pollsOf(work, most = Infinity) {
  let polls = 0;
  const before = cancelWhen(() => ++polls > most);
  try {
    work();
  } finally {
    cancelWhen(before);
  }
  return polls;
}

test('accelerations that die away far below rounding are no reason to project a platoon again', () => {
  const { description, v, metric } = platoon(12, 200, 2);
  const [x, multipliers] = [v.slice(), new Float64Array(description.restrictions.length)];
  // One solve polls about 8,000 times.
  pollsOf(() => convexSet(description).project(v, x, { metric, multipliers }), 16_000);
  const problem = { description, v, metric, unit: v.map(() => 1), lowRank: [] };
  expect(projectionError(problem, x, multipliers)).toBeLessThan(1e-10);
});

test.each([1, 2, 3])(
  'any point of a platoon is found sooner than the nearest, and is as feasible (seed %d)',
  (seed) => {
    const { description, v } = platoon(12, 60, seed);
    const x = v.slice();
    const [nearest, any] = [false, true].map((anyPoint) =>
      pollsOf(() => convexSet(description).project(v.fill(0), x, { anyPoint })),
    );
    expect(any).toBeLessThan(nearest);
    const breaches = description.restrictions.map(({ g, equality }) => (equality ? Math.abs(g.value(x)) : g.value(x)));
    expect(Math.max(...breaches)).toBeLessThan(1e-10);
    expect(x.every((entry, j) => description.lower[j] <= entry && entry <= description.upper[j])).toBe(true);
  },
);

test('a search for any point still proves a platoon infeasible', () => {
  const { description, v } = platoon(12, 60, 1);
  // The first and the last car can each get there, but the ten between them find no room.
  description.upper[3 * 59] = 0;
  description.lower[v.length - 3] = -100;
  expect(() => convexSet(description).project(v.fill(0), v.slice(), { anyPoint: true })).toThrow(EmptySet);
});
