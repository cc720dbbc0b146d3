import { cancelWhen, convexSet, linearFunction, seededRandom } from '..';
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

test('accelerations that die away far below rounding are no reason to project a platoon again', () => {
  const [cars, steps, random] = [12, 200, seededRandom(2)];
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
  const description = { lower, upper, simplices: [], restrictions };
  const [x, multipliers] = [v.slice(), new Float64Array(restrictions.length)];
  // One solve polls about 8,000 times.
  let polls = 0;
  const before = cancelWhen(() => ++polls > 16_000);
  try {
    convexSet(description).project(v, x, { metric, multipliers });
  } finally {
    cancelWhen(before);
  }
  const problem = { description, v, metric, unit: v.map(() => 1), lowRank: [] };
  expect(projectionError(problem, x, multipliers)).toBeLessThan(1e-10);
});
