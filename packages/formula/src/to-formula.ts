import { pollRarely } from '@kyfan/numerics';
import { type Expression, flatten, type Flattened, isBinary, type Leaf } from './expression';
import type { Formula, Step } from './formula';

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/**
 * Equal parts become one step, so the steps depend only on how the expression reads, not on which parts it shares.
 * That is why a printed formula reads back step for step.
 */
export function toFormula<L extends Leaf>(
  expression: Expression<L> | Flattened<L>,
  slots: number,
  slotOf: (leaf: L) => number,
): Formula {
  const { parts, a, b } = 'op' in expression ? flatten(expression) : expression;
  const steps: Step[] = [];
  // Made before the loop: V8 would otherwise leave its optimized code here on every call that follows a long formula.
  const formula = { steps, slots };
  // An open hash table of positions in `steps`, counted from 1. A step is known by its `op` and two whole numbers.
  const shift = Math.clz32(2 * parts.length);
  const table = new Int32Array(2 ** (32 - shift));
  const keys = new Int32Array(2 * parts.length);
  const position = new Int32Array(parts.length);
  for (let k = 0; k < parts.length; k++) {
    const part = parts[k];
    const { op } = part;
    pollRarely(k);
    if (part.op === 'constant') bits[0] = part.value;
    const first = part.op === 'constant' ? words[0] : part.op === 'leaf' ? slotOf(part) : position[a[k]];
    const second = op === 'constant' ? words[1] : op === 'leaf' ? -2 : b[k] < 0 ? -1 : position[b[k]];
    const stepOp = op === 'leaf' ? 'slot' : op;
    let at = Math.imul(Math.imul(first, 0x85ebca6b) + second, 0x9e3779b1) >>> shift;
    let known = table[at] - 1;
    while (known >= 0 && (keys[2 * known] !== first || keys[2 * known + 1] !== second || steps[known].op !== stepOp)) {
      at = (at + 1) & (table.length - 1);
      known = table[at] - 1;
    }
    if (known < 0) {
      known = steps.length;
      table[at] = known + 1;
      keys[2 * known] = first;
      keys[2 * known + 1] = second;
      if (part.op === 'constant') steps.push({ op: 'constant', value: part.value });
      else if (part.op === 'leaf') steps.push({ op: 'slot', slot: first });
      else steps.push(isBinary(part) ? { op: part.op, a: first, b: second } : { op: part.op, a: first });
    }
    position[k] = known;
  }
  return formula;
}
