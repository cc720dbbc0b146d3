import { seededRandom } from '@kyfan/numerics';
import { formulaOf, randomText } from '../test/formulas';
import { Evaluator } from './evaluator';
import { Separation } from './separation';
import { simplify } from './simplify';

function valueOf(formula, slots) {
  const evaluator = new Evaluator(formula);
  evaluator.slots.set(slots);
  return evaluator.value();
}

test.each([
  ['c*(exp(a) - b^2)/2 + 1e30', [], [[0], [1]]],
  ['exp(a) - b^2', [[0, 1]], [[0, 1]]],
  ['a + b + log(a + b)', [], [[0, 1]]],
  ['a*(b + c)', [], [[0, 1]]],
])('%s with the links %j falls into %j', (text, links, groups) => {
  expect(new Separation(simplify(formulaOf(text)), 2).groups(links)).toEqual(groups);
});

test('the parts of a random formula change by as much as the formula does', () => {
  const random = seededRandom(4);
  let split = 0;
  for (let trial = 0; trial < 300; trial++) {
    const formula = simplify(formulaOf(`${randomText(random, 2)} - c*(${randomText(random, 2)} + b)/3`));
    const separation = new Separation(formula, 2);
    const groups = separation.groups([]);
    const rest = (slots) =>
      groups.reduce(
        (rest, group) => {
          const part = separation.part(group);
          return (
            rest -
            valueOf(
              part.formula,
              [...group, ...part.others].map((slot) => slots[slot]),
            )
          );
        },
        valueOf(formula, slots),
      );
    const difference = rest([0.7, 1.3, 0.9]) - rest([1.1, 0.4, 0.9]);
    if (Number.isFinite(difference)) expect(difference).toBeCloseTo(0, 8);
    split += groups.length - 1;
  }
  expect(split).toBeGreaterThan(100);
});
