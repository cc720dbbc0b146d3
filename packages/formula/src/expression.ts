import { pollRarely } from '@kyfan/numerics';
import type { BinaryOperation, UnaryOperation } from './formula';

/** `flatten` notes in `mark` where it has met a part. A part that is made with one is faster to mark. */
interface Part {
  mark?: number;
}

export interface Leaf extends Part {
  op: 'leaf';
}

export interface Constant extends Part {
  op: 'constant';
  value: number;
}

/** A formula whose leaves are not yet numbered slots. Parts may be shared, and nothing here recurses on them. */
export type Expression<L extends Leaf> =
  | L
  | Constant
  | { op: UnaryOperation; a: Expression<L>; b?: undefined; mark?: number }
  | { op: BinaryOperation; a: Expression<L>; b: Expression<L>; mark?: number };

export const UNARY: Record<UnaryOperation, (a: number) => number> = {
  negate: (a) => -a,
  exp: (a) => Math.exp(a),
  log: (a) => Math.log(a),
  sqrt: (a) => Math.sqrt(a),
  abs: (a) => Math.abs(a),
  tanh: (a) => Math.tanh(a),
  sin: (a) => Math.sin(a),
  cos: (a) => Math.cos(a),
};

export const BINARY: Record<BinaryOperation, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  power: (a, b) => a ** b,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  norm: (a, b) => Math.hypot(a, b),
};

export function isBinary(part: { op: string; b?: unknown }): part is { op: BinaryOperation } {
  return part.b !== undefined;
}

/** Adding 0 turns −0 into 0, which prints and reads back as itself. */
export function constant(value: number): Constant {
  return { op: 'constant', value: value + 0, mark: 0 };
}

/** op(a), worked out if a is a constant. */
export function unary<L extends Leaf>(op: UnaryOperation, a: Expression<L>): Expression<L> {
  return a.op === 'constant' ? constant(UNARY[op](a.value)) : { op, a, b: undefined, mark: 0 };
}

/** a op b, worked out where constants settle it. */
export function binary<L extends Leaf>(op: BinaryOperation, a: Expression<L>, b: Expression<L>): Expression<L> {
  const left = a.op === 'constant' ? a.value : undefined;
  const right = b.op === 'constant' ? b.value : undefined;
  if (left !== undefined && right !== undefined) return constant(BINARY[op](left, right));
  if (op === 'add' && left === 0) return b;
  if ((op === 'add' || op === 'subtract') && right === 0) return a;
  if (op === 'multiply' && (left === 0 || right === 0)) return constant(0);
  if (op === 'multiply' && left === 1) return b;
  if ((op === 'multiply' || op === 'divide' || op === 'power') && right === 1) return a;
  if (op === 'divide' && right === 0) return constant(NaN);
  if (op === 'power' && right === 0) return constant(1);
  return { op, a, b, mark: 0 };
}

/** Each distinct part once, after its operands, from left to right. `a` and `b` give their positions, or −1. */
export interface Flattened<L extends Leaf> {
  parts: Expression<L>[];
  leaves: L[];
  a: number[];
  b: number[];
}

/** Marks only grow, so one at or above a pass's first is of that pass. A map of parts would take ten times as long. */
let nextMark = 1;

/** It does not look inside an operation that `isWhole`. */
export function flatten<L extends Leaf>(root: Expression<L>, isWhole?: (part: Expression<L>) => boolean): Flattened<L> {
  const first = nextMark;
  const flat: Flattened<L> = { parts: [], leaves: [], a: [], b: [] };
  const open = [root];
  while (open.length > 0) {
    const part = open[open.length - 1];
    let a = -1;
    let b = -1;
    if (part.op === 'leaf') flat.leaves.push(part);
    else if (part.op !== 'constant' && !isWhole?.(part)) {
      a = (part.a.mark ?? 0) - first;
      if (part.b) b = (part.b.mark ?? 0) - first;
      if (a < 0 || (part.b && b < 0)) {
        open.push(a < 0 ? part.a : part.b!);
        continue;
      }
    }
    open.pop();
    pollRarely(flat.parts.length);
    part.mark = nextMark++;
    flat.parts.push(part);
    flat.a.push(a);
    flat.b.push(b);
  }
  return flat;
}

/** Computes a value for each distinct part from those of its operands, left to right, and returns the root's. */
export function reduceParts<L extends Leaf, T>(
  root: Expression<L>,
  visit: (part: Expression<L>, valueOf: (operand: Expression<L>) => T) => T,
): T {
  const { parts, a, b } = flatten(root);
  const values: T[] = [];
  const valueOf = (operand: Expression<L>): T => values[(parts[a[values.length]] === operand ? a : b)[values.length]];
  for (const part of parts) pollRarely(values.push(visit(part, valueOf)));
  return values[values.length - 1];
}

export function partsOf<L extends Leaf>(root: Expression<L>): Expression<L>[] {
  return flatten(root).parts;
}

export function leavesOf<L extends Leaf>(root: Expression<L>): L[] {
  return flatten(root).leaves;
}

/** Replaces each leaf, and works out what has become constant. */
export function substitute<L extends Leaf, M extends Leaf>(
  root: Expression<L>,
  replace: (leaf: L) => Expression<M>,
): Expression<M> {
  if (root.op === 'constant') return root;
  if (root.op === 'leaf') return replace(root);
  return reduceParts<L, Expression<M>>(root, (part, valueOf) => {
    if (part.op === 'leaf') return replace(part);
    if (part.op === 'constant') return part;
    return isBinary(part) ? binary(part.op, valueOf(part.a), valueOf(part.b)) : unary(part.op, valueOf(part.a));
  });
}
