import type { SparseVector } from './convex-set';

/** a·x <= bound, or a·x = bound. A spring is the equality a·x − softness·multiplier = bound. */
export interface Row extends SparseVector {
  bound: number;
  equality: boolean;
  /** 1/stiffness for a spring, else 0. */
  softness: number;
  /** A guess before a solve, the result after it. */
  multiplier: number;
  /** The position of the restriction that it stands for; −1 for a spring. */
  source: number;
}

export function restrictionRow({ index, value }: SparseVector, bound: number, equality: boolean, source: number): Row {
  return { index, value, bound, equality, softness: 0, multiplier: 0, source };
}

export function springRow({ index, value }: SparseVector, stiffness: number, target: number): Row {
  return { index, value, bound: target, equality: true, softness: 1 / stiffness, multiplier: 0, source: -1 };
}

export function sparseDot({ index, value }: SparseVector, x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * x[index[k]];
  return sum;
}

/** Σ|aⱼxⱼ|, in proportion to which a·x is rounded. */
export function dotMagnitude({ index, value }: SparseVector, x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) if (x[index[k]] !== 0) sum += Math.abs(value[k] * x[index[k]]);
  return sum;
}
