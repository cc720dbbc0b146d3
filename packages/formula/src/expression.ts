import type { BinaryOperation, Formula, Step, UnaryOperation } from './formula';

export interface Leaf {
  op: 'leaf';
}

export interface Constant {
  op: 'constant';
  value: number;
}

/** A formula whose leaves are not yet numbered slots. Parts may be shared, and nothing here recurses on them. */
export type Expression<L extends Leaf> =
  | L
  | Constant
  | { op: UnaryOperation; a: Expression<L>; b?: undefined }
  | { op: BinaryOperation; a: Expression<L>; b: Expression<L> };

const UNARY: Record<UnaryOperation, (a: number) => number> = {
  negate: (a) => -a,
  exp: (a) => Math.exp(a),
  log: (a) => Math.log(a),
  sqrt: (a) => Math.sqrt(a),
  abs: (a) => Math.abs(a),
  tanh: (a) => Math.tanh(a),
  sin: (a) => Math.sin(a),
  cos: (a) => Math.cos(a),
};

const BINARY: Record<BinaryOperation, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  power: (a, b) => a ** b,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  norm: (a, b) => Math.hypot(a, b),
};

function isUnary(part: { op: string }): part is { op: UnaryOperation } {
  return part.op in UNARY;
}

/** Adding 0 turns −0 into 0, which prints and reads back as itself. */
export function constant(value: number): Constant {
  return { op: 'constant', value: value + 0 };
}

/** op(a), worked out if a is a constant. */
export function unary<L extends Leaf>(op: UnaryOperation, a: Expression<L>): Expression<L> {
  return a.op === 'constant' ? constant(UNARY[op](a.value)) : { op, a };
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
  return { op, a, b };
}

/** Computes a value for each distinct part from those of its operands, left to right, and returns the root's. */
export function reduceParts<L extends Leaf, T>(
  root: Expression<L>,
  visit: (part: Expression<L>, valueOf: (operand: Expression<L>) => T) => T,
): T {
  const values = new Map<Expression<L>, T>();
  const valueOf = (operand: Expression<L>): T => values.get(operand) as T;
  // A null on the stack says that the part below it has had its operands.
  const open: (Expression<L> | null)[] = [root];
  while (open.length > 0) {
    const part = open.pop();
    if (!part) {
      const ready = open.pop()!;
      values.set(ready, visit(ready, valueOf));
    } else if (!values.has(part)) {
      open.push(part, null);
      if (part.op === 'leaf' || part.op === 'constant') continue;
      if (part.b) open.push(part.b);
      open.push(part.a);
    }
  }
  return valueOf(root);
}

/** Each distinct part once, after its operands. */
export function partsOf<L extends Leaf>(root: Expression<L>): Expression<L>[] {
  const parts: Expression<L>[] = [];
  reduceParts(root, (part) => parts.push(part));
  return parts;
}

export function leavesOf<L extends Leaf>(root: Expression<L>): L[] {
  return partsOf(root).filter((part): part is L => part.op === 'leaf');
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
    return isUnary(part) ? unary(part.op, valueOf(part.a)) : binary(part.op, valueOf(part.a), valueOf(part.b));
  });
}

/**
 * Equal parts become one step, so the steps depend only on how the expression reads, not on which parts it shares.
 * That is why a printed formula reads back step for step.
 */
export function toFormula<L extends Leaf>(root: Expression<L>, slots: number, slotOf: (leaf: L) => number): Formula {
  const steps: Step[] = [];
  const positions = new Map<string, number>();
  const add = (key: string, step: Step): number => {
    if (!positions.has(key)) positions.set(key, steps.push(step) - 1);
    return positions.get(key)!;
  };
  reduceParts<L, number>(root, (part, positionOf) => {
    if (part.op === 'constant') return add(`${part.value}`, { op: 'constant', value: part.value });
    if (part.op === 'leaf') {
      const slot = slotOf(part);
      return add(`#${slot}`, { op: 'slot', slot });
    }
    const a = positionOf(part.a);
    if (isUnary(part)) return add(`${part.op} ${a}`, { op: part.op, a });
    const b = positionOf(part.b);
    return add(`${part.op} ${a} ${b}`, { op: part.op, a, b });
  });
  return { steps, slots };
}
