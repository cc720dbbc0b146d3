import { binary, constant, stepValues, toFormula, unary } from '@kyfan/formula';
import { seededRandom } from '@kyfan/numerics';
import { CostByFormula } from './formula-cost';
import { CostByLinearInputs } from './linear-input-cost';

const [OWN, TERMS] = [20, 40];
const INPUTS = OWN * TERMS;
const slot = (slot) => ({ op: 'leaf', slot });

/** Each own variable meets a sum with weights of every kind, on a base of every kind. Input 0 is also read alone. */
function randomCost(random) {
  const parameters = [];
  const parameter = () => slot(OWN + INPUTS + parameters.push(random.integer(5) && random.uniform()) - 1);
  const kinds = [
    (input) => input,
    (input) => binary('multiply', constant(random.uniform()), input),
    (input) => binary('multiply', input, parameter()),
  ];
  let cost = binary('multiply', slot(0), unary('exp', slot(OWN)));
  for (let j = 0; j < OWN; j++) {
    let sum = [constant(0), constant(2), parameter(), slot((j + 1) % OWN)][j % 4];
    for (let t = 0; t < TERMS; t++) {
      sum = binary('add', sum, kinds[random.integer(3)](slot(OWN + j * TERMS + t)));
      if (j === 5 && t === 19) cost = binary('add', cost, binary('multiply', slot(j), sum));
    }
    cost = binary('subtract', cost, unary('log', binary('add', constant(1), binary('divide', slot(j), sum))));
  }
  const formula = toFormula(cost, OWN + INPUTS + parameters.length, (leaf) => leaf.slot);
  return { kind: 'formula', formula, parameters, shares: [] };
}

function observe(cost, random) {
  const draw = (length) => Float64Array.from({ length }, () => 0.5 + random.uniform());
  const [x, u, reads, direction, weight] = [OWN, OWN, INPUTS + 3, OWN, OWN + INPUTS].map(draw);
  const all = (vector) => [...vector.subarray(0, OWN + INPUTS)];
  cost.face(x, reads);
  const seen = [cost.evaluate(u), ...all(cost.wholeGradient()), ...all(cost.row(3, true)), ...all(cost.row(3, true))];
  seen.push(...all(cost.along(direction, true)));
  const { formula, slots } = cost.written();
  seen.push(stepValues(formula, Array.from(slots).slice(0, formula.slots)).at(-1));
  const sum = cost.crossSum;
  sum.clear();
  sum.addGradient(2);
  sum.addChange(3);
  seen.push(...all(sum.total()).slice(OWN));
  // Rows 0 and 5 reach an input in two ways, where the norms are only estimates.
  const norms = new Float64Array(OWN);
  cost.sparse.rowNorms().squares(weight, OWN, norms);
  return [...seen, ...norms.filter((_, j) => j !== 0 && j !== 5)];
}

test.each([0, 1, 2])('a cost has the same values and derivatives with its sums set apart: seed %i', (seed) => {
  const description = randomCost(seededRandom(seed));
  const apart = observe(CostByLinearInputs.of(description, OWN, INPUTS), seededRandom(seed));
  const together = observe(new CostByFormula(description, OWN, INPUTS), seededRandom(seed));
  expect(apart).toEqual(together.map((value) => expect.closeTo(value, 11)));
});
