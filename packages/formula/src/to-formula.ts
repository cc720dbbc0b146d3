import { pollRarely } from '@kyfan/numerics';
import { type Expression, flatten, type Flattened, type Leaf } from './expression';
import type { Formula } from './formula';
import { CODES, unpackFormula } from './packed';

/** A part that stands for the chain of additions Σ weights[k]·leaves[k], from left to right. No weight is 0. */
export interface LinearSum<L extends Leaf> {
  op: 'add';
  weights: (number | L)[];
  leaves: L[];
}

export function isLinearSum<L extends Leaf>(part: Expression<L>): part is Expression<L> & LinearSum<L> {
  return part.op === 'add' && 'weights' in part;
}

/** How many parts there would be with the linear sums written out. */
export function sizeOf<L extends Leaf>({ parts }: Flattened<L>): number {
  let size = parts.length;
  for (const part of parts) if (isLinearSum(part)) size += 4 * part.leaves.length - 1;
  return size;
}

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/** Collects distinct steps. Each method gives the step's position. */
class StepWriter {
  private readonly codes: Uint8Array;
  private readonly operands: Int32Array;
  /** An open hash table of positions, counted from 1. */
  private readonly table: Int32Array;
  private readonly shift: number;
  private count = 0;

  constructor(most: number) {
    this.codes = new Uint8Array(most);
    this.operands = new Int32Array(2 * most);
    this.shift = Math.clz32(2 * most);
    this.table = new Int32Array(2 ** (32 - this.shift));
  }

  constant(value: number): number {
    bits[0] = value;
    return this.step(CODES.constant, words[0], words[1]);
  }

  step(code: number, first: number, second: number): number {
    const { table, codes, operands } = this;
    let at = Math.imul(Math.imul(first, 0x85ebca6b) + second, 0x9e3779b1) >>> this.shift;
    for (let k = table[at] - 1; k >= 0; k = table[at] - 1) {
      if (operands[2 * k] === first && operands[2 * k + 1] === second && codes[k] === code) return k;
      at = (at + 1) & (table.length - 1);
    }
    const k = this.count++;
    table[at] = k + 1;
    codes[k] = code;
    operands[2 * k] = first;
    operands[2 * k + 1] = second;
    return k;
  }

  sum<L extends Leaf>({ weights, leaves }: LinearSum<L>, slotOf: (leaf: L) => number): number {
    const { slot, multiply, add } = CODES;
    let total = -1;
    for (let k = 0; k < leaves.length; k++) {
      const weight = weights[k];
      const factor =
        weight === 1 ? -1 : typeof weight === 'number' ? this.constant(weight) : this.step(slot, slotOf(weight), -1);
      const leaf = this.step(slot, slotOf(leaves[k]), -1);
      const term = factor < 0 ? leaf : this.step(multiply, factor, leaf);
      total = total < 0 ? term : this.step(add, total, term);
    }
    return total;
  }

  formula(slots: number): Formula {
    const { codes, operands, count } = this;
    return unpackFormula({
      slots,
      codes: codes.subarray(0, count),
      values: new Float64Array(operands.buffer, 0, count),
    });
  }
}

/**
 * Equal parts become one step, so the steps depend only on how the expression reads, not on which parts it shares.
 * That is why a printed formula reads back step for step.
 */
export function toFormula<L extends Leaf>(
  expression: Expression<L> | Flattened<L>,
  slots: number,
  slotOf: (leaf: L) => number,
): Formula {
  const flat = 'op' in expression ? flatten(expression, isLinearSum) : expression;
  const { parts, a, b } = flat;
  const writer = new StepWriter(sizeOf(flat));
  const position = new Int32Array(parts.length);
  for (let k = 0; k < parts.length; k++) {
    const part = parts[k];
    pollRarely(k);
    if (part.op === 'constant') position[k] = writer.constant(part.value);
    else if (part.op === 'leaf') position[k] = writer.step(CODES.slot, slotOf(part), -1);
    else if (a[k] < 0) position[k] = writer.sum(part as unknown as LinearSum<L>, slotOf);
    else position[k] = writer.step(CODES[part.op], position[a[k]], b[k] < 0 ? -1 : position[b[k]]);
  }
  return writer.formula(slots);
}
