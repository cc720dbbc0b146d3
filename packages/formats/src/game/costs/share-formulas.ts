import { type Expression, type Formula, toFormula } from '@kyfan/formula';
import type { FormulaCost } from '@kyfan/game';

/** A cost whose last slots take the values in `constants`. */
export interface Shareable extends Pick<FormulaCost, 'formula' | 'shares'> {
  constants: number[];
}

/** A cost with its numbers taken out. Each use of a number counts by itself, so that two equal ones make no difference. */
interface Outline {
  /** For each step that is no number: its operation and two operands, where a number is −1 and none is −2. */
  code: number[];
  numbers: number[];
  hash: number;
}

type Slotted = Expression<{ op: 'leaf'; slot: number }>;

const codes = new Map<string, number>();

function formulasOf({ formula, shares }: Shareable): Formula[] {
  return [formula, ...shares.map((share) => share.formula)];
}

function outlineOf(cost: Shareable): Outline {
  const code = [cost.formula.slots, ...cost.shares.map(({ input }) => input)];
  const numbers: number[] = [];
  for (const { steps } of formulasOf(cost)) {
    const position = new Int32Array(steps.length);
    const operand = (k: number): number => {
      const step = steps[k];
      return step.op === 'constant' ? (numbers.push(step.value), -1) : position[k];
    };
    for (let k = 0; k < steps.length; k++) {
      const step = steps[k];
      if (step.op === 'constant') continue;
      if (!codes.has(step.op)) codes.set(step.op, codes.size);
      position[k] = code.length;
      code.push(
        codes.get(step.op)!,
        step.op === 'slot' ? step.slot : operand(step.a),
        'b' in step ? operand(step.b) : -2,
      );
    }
    code.push(operand(steps.length - 1));
  }
  return { code, numbers, hash: code.reduce((hash, value) => (Math.imul(hash, 31) + value) | 0, 0) };
}

/** Costs that differ only in their numbers get one formula, in which the numbers that differ are further slots. */
export function shareFormulas(costs: Shareable[]): Shareable[] {
  const families = new Map<number, { code: number[]; members: number[]; numbers: number[][] }[]>();
  costs.forEach((cost, k) => {
    const { code, numbers, hash } = outlineOf(cost);
    if (!families.has(hash)) families.set(hash, []);
    const known = families.get(hash)!;
    const family = known.find(
      (other) => other.code.length === code.length && other.code.every((value, at) => value === code[at]),
    );
    family?.members.push(k);
    family?.numbers.push(numbers);
    if (!family) known.push({ code, members: [k], numbers: [numbers] });
  });
  const shared = [...costs];
  for (const { members, numbers } of [...families.values()].flat()) {
    if (members.length === 1) continue;
    const { slotOf, uses } = differing(numbers);
    const common = withSlots(costs[members[0]], slotOf, uses.length);
    members.forEach((k, member) => (shared[k] = { ...common, constants: uses.map((use) => numbers[member][use]) }));
  }
  return shared;
}

/** For each use of a number, its new slot, or −1 where all agree. Uses that are equal for every member share a slot. */
function differing(numbers: number[][]): { slotOf: number[]; uses: number[] } {
  const uses: number[] = [];
  const byFirst = new Map<number, number>();
  const slotOf = numbers[0].map((first, use) => {
    if (numbers.every((member) => member[use] === first)) return -1;
    const twin = byFirst.get(first);
    if (twin !== undefined && numbers.every((member) => member[use] === member[uses[twin]])) return twin;
    byFirst.set(first, uses.length);
    return uses.push(use) - 1;
  });
  return { slotOf, uses };
}

function withSlots(cost: Shareable, slotOf: number[], count: number): Omit<Shareable, 'constants'> {
  let use = 0;
  const [formula, ...terms] = formulasOf(cost).map(({ steps, slots }): Formula => {
    const parts: Slotted[] = [];
    const operand = (k: number): Slotted =>
      steps[k].op !== 'constant' || slotOf[use++] < 0 ? parts[k] : { op: 'leaf', slot: slots + slotOf[use - 1] };
    for (const step of steps) {
      if (step.op === 'constant') parts.push({ ...step });
      else if (step.op === 'slot') parts.push({ op: 'leaf', slot: step.slot });
      else
        parts.push(
          'b' in step ? { op: step.op, a: operand(step.a), b: operand(step.b) } : { op: step.op, a: operand(step.a) },
        );
    }
    return toFormula(operand(steps.length - 1), slots + count, (leaf) => leaf.slot);
  });
  return { formula, shares: cost.shares.map(({ input }, k) => ({ input, formula: terms[k] })) };
}
