import { seededRandom } from '@kyfan/numerics';
import { binary, constant, packFormula, stepCount, toFormula, unary, unpackFormula } from './index';

const slot = (k) => ({ op: 'leaf', slot: k });
const compiled = (expression) => toFormula(expression, 60, (leaf) => leaf.slot);

test.each([3, 30, 3000])('linear sums of %d terms compile to the steps of their chains', (terms) => {
  const random = seededRandom(terms);
  const sums = [0, 1].map(() => ({
    op: 'add',
    weights: Array.from(
      { length: terms },
      () => [1, -1, 0.5, random.normal(), slot(50 + random.integer(9))][random.integer(5)],
    ),
    leaves: Array.from({ length: terms }, () => slot(random.integer(50))),
  }));
  const chainOf = ({ weights, leaves }) =>
    leaves
      .map((leaf, k) => binary('multiply', typeof weights[k] === 'number' ? constant(weights[k]) : weights[k], leaf))
      .reduce((total, term) => binary('add', total, term));
  const whole = (a, b) => compiled(binary('divide', unary('exp', a), binary('add', b, a)));
  const [short, written] = [whole(...sums), whole(...sums.map(chainOf))];
  expect(stepCount(short)).toBe(written.steps.length);
  expect(structuredClone(short)).toEqual({ steps: written.steps, slots: 60 });
  for (const formula of [short, structuredClone(short)])
    expect(unpackFormula(structuredClone(packFormula(formula))).steps).toEqual(written.steps);
});
