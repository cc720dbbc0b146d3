import { seededRandom } from '@kyfan/numerics';
import { formulaOf, randomText } from '../test/formulas';
import { Evaluator } from './evaluator';
import { growthOf, leastOf } from './growth';
import { shapesOf } from './shape';
import { simplify } from './simplify';

test('no point far out lies below the least value that the growth of a random formula gives', () => {
  const random = seededRandom(6);
  const slots = [
    { order: 1, factor: { lo: 1, hi: 1 } },
    { order: 1, factor: { lo: -0.5, hi: 0.25 } },
    { order: 0, factor: { lo: 1, hi: 2 } },
  ];
  const faults = [];
  let sharper = 0;
  for (let trial = 0; trial < 1500; trial++) {
    const text = `a^2/9 + ${randomText(random, 3)}`;
    const formula = simplify(formulaOf(text));
    const shapes = shapesOf(formula, [20, -Infinity, 1], [Infinity, Infinity, 2], () => true);
    const least = leastOf(growthOf(formula, slots, 20, shapes), 20);
    sharper += +(least > shapes.at(-1).range.lo);
    const evaluator = new Evaluator(formula);
    for (let k = 0; k < 8; k++) {
      const t = 20 * 10 ** (k * random.uniform());
      evaluator.slots.set([t, t * (0.75 * random.uniform() - 0.5), 1 + random.uniform()]);
      if (evaluator.value() < least - 1e-9 * Math.abs(least)) faults.push(text);
    }
  }
  expect([...new Set(faults)]).toEqual([]);
  expect(sharper).toBeGreaterThan(50);
});
