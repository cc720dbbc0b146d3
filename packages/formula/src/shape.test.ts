import { seededRandom } from '@kyfan/numerics';
import { formulaOf, randomText } from '../test/formulas';
import { cancelsOut } from './cancel';
import { degreeIn } from './degree';
import { Evaluator } from './evaluator';
import { shapeOf } from './shape';
import { simplify } from './simplify';
import { splitQuadratic } from './split';

test('nothing that is proved of a random formula fails at any point of its box', () => {
  const random = seededRandom(2);
  const faults: string[] = [];
  let curved = 0;
  for (let trial = 0; trial < 3000; trial++) {
    const text = randomText(random, 3);
    const formula = simplify(formulaOf(text));
    const lower = [0, 1, 2].map(() => [0, -1, 0.5, -3][random.integer(4)]);
    const upper = lower.map((from) => from + [0.5, 1, 4][random.integer(3)]);
    const count = 1 + (trial % 2);
    const { range, slope, convex, concave } = shapeOf(formula, lower, upper, (slot) => slot < count);
    const evaluator = new Evaluator(formula);
    const draw = () => lower.map((from, j) => from + (upper[j] - from) * random.uniform());
    curved += +(convex !== concave);
    for (let k = 0; k < 8; k++) {
      const p = draw();
      const q = draw().map((at, j) => (j < count ? at : p[j]));
      const [atP, atQ, between] = [p, q, p.map((at, j) => (at + q[j]) / 2)].map((point) => {
        evaluator.slots.set(point);
        return evaluator.differentiate();
      });
      const margin = 1e-9 * (1 + Math.abs(atP) + Math.abs(atQ) + evaluator.terms() + Math.abs(evaluator.gradient[0]));
      const rise = between - (atP + atQ) / 2;
      const outside = (value, { lo, hi }) => value < lo - margin || value > hi + margin;
      const wrong = outside(between, range) || (count === 1 && outside(evaluator.gradient[0], slope));
      if (wrong || (convex && rise > margin) || (concave && rise < -margin))
        faults.push(`${text} on ${lower} to ${upper}`);
    }
  }
  expect([...new Set(faults)]).toEqual([]);
  expect(curved).toBeGreaterThan(400);
});

test.each([
  'a^1.8 + 3*max(0, a - b)',
  'a*log(a) + b*log(b)',
  '-log(a + 2*b) + 1/(a + 1)',
  'abs(a - b)^1.5',
  'log(exp(a - b) + 2*exp(b) + 1)',
  'sqrt(1 + (a - b)^2 + b^2/2)',
  '-c*sqrt(min(a, b))',
  '2^a + exp(b^2)',
  '-c*a^0.3*sqrt(b + a)',
])('%s is proved convex in a and b from 0 upwards', (text) => {
  const shape = shapeOf(simplify(formulaOf(text)), [0, 0, 1], [Infinity, Infinity, 2], (slot) => slot < 2);
  expect(shape).toMatchObject({ convex: true, concave: false });
});

test('a formula splits into its quadratic summands and the rest', () => {
  const parts = splitQuadratic(formulaOf('c*(a*b - exp(a))/2 - (b^3 - a)'), (slot) => slot < 2);
  const values = parts.map((part) => {
    const evaluator = new Evaluator(part);
    evaluator.slots.set([1, 2, 4]);
    return evaluator.value();
  });
  expect(values).toEqual([5, -2 * Math.E - 8]);
  expect(degreeIn(parts[0], (slot) => slot < 2)).toBe(2);
});

test('summands cancel across different slots and factors', () => {
  const summand = (text, factor, variables) => ({ formula: formulaOf(text), factor, variables, parameters: [2] });
  const first = summand('c*exp(a*b) - log(a)', 1, [0, 1]);
  expect(cancelsOut([first, summand('log(b)/2 - exp(b*a)', 2, [1, 0])])).toBe(true);
  expect(cancelsOut([first, summand('log(a)/2 - exp(b*a)', 2, [1, 0])])).toBe(false);
});
