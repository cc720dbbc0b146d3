import { convexSet } from '..';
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
