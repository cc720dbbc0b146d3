import type { SparseVector } from './convex-set';

/** a·x <= bound, or a·x = bound. A rank-one term is the penalty ½·slope·(a·x − bound)² instead. */
export interface Row extends SparseVector {
  bound: number;
  equality: boolean;
  /** Infinite for a restriction. */
  slope: number;
  /** See `Restriction.coupling`. */
  coupling: boolean;
  /** A guess before a solve, the result after it. A `fixed` row's is not kept here. */
  multiplier: number;
  /** The position of the restriction that it stands for; −1 for a rank-one term. */
  source: number;
}

/** The rows of a projection, in this order. */
export interface Rows {
  /** Rank-one terms, whose targets a derivative may move. */
  pulls: Row[];
  /** Restrictions that never change, so that a set with thousands is spared a visit to each. Their multipliers stand apart. */
  fixed: Row[];
  multipliers: Float64Array;
  cuts: Row[];
}

export function allOf({ pulls, fixed, cuts }: Rows): Row[] {
  return pulls.concat(fixed, cuts);
}

export function restrictionRow(
  { index, value }: SparseVector,
  bound: number,
  equality: boolean,
  source: number,
  coupling = false,
): Row {
  return { index, value, bound, equality, slope: Infinity, coupling, multiplier: 0, source };
}

export function rankOneRow({ index, value }: SparseVector, slope: number, target: number, coupling = true): Row {
  return { index, value, bound: target, equality: true, slope, coupling, multiplier: 0, source: -1 };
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
