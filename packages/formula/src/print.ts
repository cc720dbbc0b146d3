import type { Formula, Step } from './formula';

/** How tightly a text holds together: an operand that is looser than its place asks for gets parentheses. */
const [SUM, PRODUCT, SIGNED, POWER, ATOM] = [0, 1, 2, 3, 4];

const INFIX = {
  add: { sign: ' + ', level: SUM, left: SUM, right: PRODUCT },
  subtract: { sign: ' - ', level: SUM, left: SUM, right: PRODUCT },
  multiply: { sign: '*', level: PRODUCT, left: PRODUCT, right: POWER },
  divide: { sign: '/', level: PRODUCT, left: PRODUCT, right: POWER },
  power: { sign: '^', level: POWER, left: ATOM, right: POWER },
};

/** Parts that are deeper, or repeated and longer, are named: the text stays linear in size, and can be parsed. */
const DEEP = 40;
const LONG = 80;

interface Printed {
  text: string;
  level: number;
  depth: number;
}

/**
 * The formula as text that parses back to the same operations, with every constant exact. `names` has a text for each
 * slot. The text may use `parts`, named `_1`, `_2` and so on, each of which may use earlier ones.
 */
export function printFormula(formula: Formula, names: string[]): { text: string; parts: string[] } {
  const uses = new Int32Array(formula.steps.length);
  for (const step of formula.steps) {
    if ('a' in step) uses[step.a]++;
    if ('b' in step) uses[step.b]++;
  }
  const parts: string[] = [];
  const printed: Printed[] = [];
  formula.steps.forEach((step, k) => {
    const part = printStep(step, printed, names);
    const named = part.depth > DEEP || (uses[k] > 1 && 'a' in step && part.text.length > LONG);
    printed.push(named ? { text: `_${parts.push(part.text)}`, level: ATOM, depth: 0 } : part);
  });
  return { text: printed[printed.length - 1].text, parts };
}

function printStep(step: Step, printed: Printed[], names: string[]): Printed {
  const operand = (k: number, level: number): Printed =>
    printed[k].level >= level ? printed[k] : { text: `(${printed[k].text})`, level: ATOM, depth: printed[k].depth + 1 };
  if (step.op === 'constant') return { text: `${step.value}`, level: step.value < 0 ? SIGNED : ATOM, depth: 0 };
  if (step.op === 'slot') return { text: names[step.slot], level: ATOM, depth: 0 };
  if (step.op === 'negate') {
    const a = operand(step.a, POWER);
    return { text: `-${a.text}`, level: SIGNED, depth: a.depth + 1 };
  }
  if (!('b' in step))
    return { text: `${step.op}(${printed[step.a].text})`, level: ATOM, depth: printed[step.a].depth + 1 };
  if (step.op === 'min' || step.op === 'max' || step.op === 'norm') {
    const [a, b] = [printed[step.a], printed[step.b]];
    return { text: `${step.op}(${a.text}, ${b.text})`, level: ATOM, depth: Math.max(a.depth, b.depth) + 1 };
  }
  const { sign, level, left, right } = INFIX[step.op];
  const [a, b] = [operand(step.a, left), operand(step.b, right)];
  return { text: a.text + sign + b.text, level, depth: Math.max(a.depth, b.depth + (step.op === 'power' ? 1 : 0)) };
}
