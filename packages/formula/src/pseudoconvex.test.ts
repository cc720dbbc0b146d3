import { seededRandom } from '@kyfan/numerics';
import { formulaOf, randomText } from '../test/formulas';
import { Evaluator } from './evaluator';
import { hasLocalFeatures, isPseudoconvexAt } from './pseudoconvex';
import { shapesOf } from './shape';
import { simplify } from './simplify';
import { hasLimit, stepValues } from './singularity';

const inAandB = (formula, lower, upper) => shapesOf(formula, [...lower, 2], [...upper, 2], (slot) => slot < 2);

test.each([
  ['-a*(b + c)', true],
  ['(1 - a)*exp(-a)*b', true],
  ['-log(1 + a + b)/(c + a^2)', true],
  ['log(1 + (a - b)^2)', true],
  ['a*b', false],
  ['-(a - 1)*(b - 1)', false],
  ['a - a*b', false],
])('that a stationary point of %s is global follows from rules: %s', (text, expected) => {
  const formula = simplify(formulaOf(text));
  const shapes = inAandB(formula, [0, 0], [Infinity, Infinity]);
  expect(isPseudoconvexAt(formula, shapes, stepValues(formula, [2, 3, 2]))).toBe(expected);
});

test('where the rules hold for a random formula, every lower point lies downhill', () => {
  const random = seededRandom(5);
  const faults = [];
  let covered = 0;
  for (let trial = 0; trial < 3000; trial++) {
    const text = randomText(random, 3);
    const formula = simplify(formulaOf(text));
    const lower = [0, 1].map(() => [0, -1, 0.5][random.integer(3)]);
    const draw = () => [...lower.map((from) => from + 3 * random.uniform()), 2];
    const [shapes, at] = [inAandB(formula, lower, [lower[0] + 3, lower[1] + 3]), draw()];
    if (shapes.at(-1).convex || !isPseudoconvexAt(formula, shapes, stepValues(formula, at))) continue;
    covered++;
    const evaluator = new Evaluator(formula);
    evaluator.slots.set(at);
    const level = evaluator.differentiate();
    const [byA, byB] = evaluator.gradient;
    for (let k = 0; k < 20; k++) {
      const other = draw();
      evaluator.slots.set(other);
      const slope = byA * (other[0] - at[0]) + byB * (other[1] - at[1]);
      if (evaluator.value() < level - 1e-9 * (1 + Math.abs(level)) && slope >= 0) faults.push(`${text} at ${at}`);
    }
  }
  expect([...new Set(faults)]).toEqual([]);
  expect(covered).toBeGreaterThan(100);
});

test.each([
  ['a^2/b + exp(a)*b', false],
  ['a^2 - exp(-(a - b)^2)', true],
  ['a^2 - 1/(1 + (a - b)^2)', true],
  ['min(a^2, b^2)', true],
])('%s may hide a narrow well: %s', (text, expected) => {
  const formula = simplify(formulaOf(text));
  expect(hasLocalFeatures(formula, inAandB(formula, [-9, 1], [9, 9]))).toBe(expected);
});

test.each([
  ['a*log(a) + b*log(a)', true],
  ['a^2*b^-1', false],
  ['b*a^-0.5', false],
  ['a*(a + b)^-1', false],
  ['a*b*(a + b)^-1', true],
])('%s has a limit at the origin: %s', (text, expected) => {
  expect(hasLimit(simplify(formulaOf(text)), [0, 0, 2], [1, 1])).toBe(expected);
});
