import fc from 'fast-check';
import { binary, constant, parseFormula, printFormula, substitute, toFormula, unary } from './index';

const NAMES = ['x', 'y', 'z'];
const slot = (k) => ({ op: 'leaf', slot: k });
const compiled = (expression) => toFormula(expression, 3, (leaf) => leaf.slot);

function readBack({ text, parts }) {
  const known = new Map(NAMES.map((name, k) => [name, slot(k)]));
  const read = (source) => substitute(parseFormula(source), (leaf) => known.get(leaf.name));
  parts.forEach((part, k) => known.set(`_${k + 1}`, read(part)));
  return compiled(read(text));
}

test('a printed formula reads back step for step', () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 7, depthSize: 'xlarge' },
      fc.nat(2).map(slot),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map(constant),
      fc.tuple(fc.constantFrom('negate', 'exp', 'log', 'sqrt', 'abs'), tie('expression')).map((it) => unary(...it)),
      {
        weight: 4,
        arbitrary: fc
          .tuple(
            fc.constantFrom('add', 'subtract', 'multiply', 'divide', 'power', 'min', 'max'),
            tie('expression'),
            tie('expression'),
          )
          .map((it) => binary(...it)),
      },
    ),
  }));
  fc.assert(
    fc.property(expression.map(compiled), (formula) => {
      fc.pre(formula.steps.every((step) => step.op !== 'constant' || Number.isFinite(step.value)));
      expect(readBack(printFormula(formula, NAMES))).toEqual(formula);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('deep and repeated parts are named, so the text stays short and parses', () => {
  let [doubling, deep] = [slot(0), slot(0)];
  for (let k = 0; k < 100; k++) doubling = binary('add', binary('multiply', doubling, doubling), slot(1));
  for (let k = 0; k < 2000; k++) deep = binary(k % 2 ? 'max' : 'subtract', slot(2), deep);
  for (const formula of [doubling, deep].map(compiled)) {
    const printed = printFormula(formula, NAMES);
    expect(JSON.stringify(printed).length).toBeLessThan(40 * formula.steps.length);
    expect(readBack(printed)).toEqual(formula);
  }
});
