import { seededRandom } from '@kyfan/numerics';
import { formulaOf, randomText } from '../test/formulas';
import { degreeIn } from './degree';
import { Evaluator } from './evaluator';

function at(text, point, variables = 3) {
  const evaluator = new Evaluator(formulaOf(text), variables);
  evaluator.slots.set(point);
  const value = evaluator.differentiate();
  evaluator.direction[0] = 1;
  evaluator.hessianTimes();
  return { value, slope: evaluator.gradient[0] + 0, curvature: evaluator.product[0] + 0, evaluator };
}

test('gradients and Hessian products of random formulas agree with differences', () => {
  const random = seededRandom(1);
  let checked = 0;
  for (let trial = 0; trial < 300; trial++) {
    const evaluator = new Evaluator(formulaOf(randomText(random, 4)));
    const [point, direction] = [0, 1].map(() => [0, 1, 2].map(() => 0.5 + random.uniform()));
    const [back, ahead, here] = [-1e-6, 1e-6, 0].map((t) => {
      evaluator.slots.set(point.map((x, j) => x + t * direction[j]));
      return { value: evaluator.differentiate(), gradient: Array.from(evaluator.gradient.subarray(0, 3)) };
    });
    evaluator.direction.set(direction);
    evaluator.hessianTimes();
    const scale = 1 + evaluator.terms() + Math.hypot(...evaluator.product.subarray(0, 3), ...here.gradient);
    if (!(scale < 1e4 && Number.isFinite(here.value))) continue;
    checked++;
    const slope = here.gradient.reduce((sum, entry, j) => sum + entry * direction[j], 0);
    expect(Math.abs((ahead.value - back.value) / 2e-6 - slope)).toBeLessThan(1e-6 * scale);
    for (const j of [0, 1, 2]) {
      expect(Math.abs((ahead.gradient[j] - back.gradient[j]) / 2e-6 - evaluator.product[j])).toBeLessThan(1e-6 * scale);
    }
  }
  expect(checked).toBeGreaterThan(150);
});

test.each([
  ['a^1.5', 0, 0, 0, Infinity],
  ['a^2.5', 0, 0, 0, 0],
  ['a^b', 0, 0, 0, 2],
  ['a^(b - 1)', 0, 0, 1, 0],
  ['sqrt(a)', 0, 0, Infinity, -Infinity],
  ['a*log(a)', 0, 0, -Infinity, Infinity],
  ['a + sqrt(c)', 0, 0, 1, 0],
  ['a^3', -2, -8, 12, -12],
  ['a^b', -3, 9, -6, 2],
  ['a^-1', -2, -0.5, -0.25, -0.25],
  ['abs(a)', 0, 0, 0, 0],
  ['max(1, sqrt(a))', 0, 1, 0, 0],
])('%s at %d, with b = 2 and c = 0', (text, a, value, slope, curvature) => {
  expect(at(text, [a, 2, 0])).toMatchObject({ value, slope, curvature });
});

test.each(['a^0.5', 'log(a)', 'max(1, sqrt(a))', 'min(log(a), 1)', 'c*log(a)', 'c/c'])(
  '%s is undefined at −1',
  (text) => {
    expect(at(text, [-1, 2, 0]).value).toBeNaN();
  },
);

test('a kink can be pinned to a mix of its branches, or rounded', () => {
  const { evaluator } = at('max(3*a, a) + abs(b)', [2, -1, 0], 1);
  const { kinks } = evaluator;
  expect([kinks.count, kinks.gap[0], kinks.share[0]]).toEqual([1, 4, 1]);
  kinks.weight[0] = 0.25;
  expect([evaluator.differentiate(), evaluator.gradient[0]]).toEqual([4, 1.5]);
  kinks.stiffness[0] = 1 / 16;
  evaluator.differentiate();
  evaluator.hessianTimes();
  expect([kinks.share[0], evaluator.gradient[0], evaluator.product[0]]).toEqual([0.5, 2, 0.25]);
  kinks.release();
  expect(evaluator.value()).toBe(7);
});

test.each([
  ['max(a, b^2, c, a + c)', [0.5, 0.2, 0.3, 0]],
  ['min(a, b^2, 1)', [0.1, 0.9, 0]],
  ['norm(a, b^2, c)', [0.3, -0.5, 0.1]],
])('%s has consistent derivatives while it is rounded, inside its corner and out', (text, weights) => {
  const evaluator = new Evaluator(formulaOf(text));
  const [point, direction] = [
    [0.3, 0.7, 0.2],
    [1, -0.6, 0.8],
  ];
  for (const stiffness of [0, 0.1, 2, 50]) {
    evaluator.kinks.weight.set(weights);
    evaluator.kinks.stiffness.fill(stiffness);
    const [back, ahead] = [-1e-6, 1e-6, 0].map((t) => {
      evaluator.slots.set(point.map((x, j) => x + t * direction[j]));
      return [evaluator.differentiate(), ...evaluator.gradient.subarray(0, 3)];
    });
    evaluator.direction.set(direction);
    evaluator.hessianTimes();
    const slope = direction.reduce((sum, d, j) => sum + d * evaluator.gradient[j], 0);
    [slope, ...evaluator.product.subarray(0, 3)].forEach((exact, k) =>
      expect((ahead[k] - back[k]) / 2e-6).toBeCloseTo(exact, 7),
    );
  }
});

test('a sum of 50,000 terms needs no stack', () => {
  const steps = [{ op: 'slot', slot: 0 }];
  for (let k = 0; k < 50_000; k++) steps.push({ op: 'add', a: k, b: 0 });
  const evaluator = new Evaluator({ steps, slots: 1 });
  evaluator.slots[0] = 2;
  expect([evaluator.differentiate(), evaluator.gradient[0]]).toEqual([100_002, 50_001]);
});

test.each([
  ['exp(b)', 0, 0],
  ['a/b + abs(c)', 1, 1],
  ['(a + b)*a*exp(c)', 2, 2],
  ['(a^2 + 1)^3', 6, 6],
  ['a^b', Infinity, Infinity],
  ['b/a', Infinity, Infinity],
  ['a*max(a, b)', Infinity, 2],
])('%s has degree %d in a, and %d between its kinks', (text, ...degrees) => {
  expect([false, true].map((piecewise) => degreeIn(formulaOf(text), (slot) => slot === 0, piecewise))).toEqual(degrees);
});
