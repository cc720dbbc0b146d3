import type { Simplex, SparseVector } from './convex-set';
import { projectEvenSimplex } from './even-simplex';

/** What a simplex needs of the box that holds it. */
export interface SimplexFrame {
  /** 0 or, in a tangent cone, −∞. */
  readonly lower: Float64Array;
  /** What the coordinates add up to: 1, or 0 in a tangent cone. */
  readonly total: number;
  /** Receives the support. */
  readonly free: Uint8Array;
}

let support = new Int32Array(0);

/**
 * xⱼ = max(0, uⱼ − θ/cⱼ), by Michelot's method: solve for θ on the support, drop what falls below 0, and repeat.
 * The levels cⱼuⱼ count from that of the lightest coordinate in the support, so a common offset cancels first.
 *
 * Takes θ/c off `u` too, which keeps its projection and lets later small changes to it register.
 */
export function projectSimplex(
  { lower, total, free }: SimplexFrame,
  simplex: Simplex,
  u: Float64Array,
  x: Float64Array,
  c: Float64Array,
): void {
  const { start, size } = simplex;
  const end = start + size;
  if (total === 1 && isEven(c, start, end)) return projectEvenSimplex(simplex, u, x, free);
  if (support.length < size) support = new Int32Array(size);
  const kept = support;

  // No coordinate of a true simplex exceeds 1, which bounds θ from below.
  let floor = -Infinity;
  for (let j = start; j < end && total > 0; j++) {
    const least = c[j] * (u[j] - 1.001);
    if (least > floor) floor = least;
  }
  let count = 0;
  for (let j = start; j < end; j++) {
    kept[count] = j;
    count += +!(c[j] * u[j] < floor);
  }

  let level = 0;
  let lift = 0;
  for (let before = 0; count !== before;) {
    before = count;
    let lightest = kept[0];
    for (let k = 1; k < before; k++) if (c[kept[k]] < c[lightest]) lightest = kept[k];
    level = c[lightest] * u[lightest];
    let sum = 0;
    let mass = total;
    let give = 0;
    for (let k = 0; k < before; k++) {
      const j = kept[k];
      const inverse = 1 / c[j];
      const height = (c[j] * u[j] - level) * inverse;
      sum += height;
      mass += Math.abs(height);
      give += inverse;
    }
    lift = (total - sum) / give;
    // A coordinate that is 0 to rounding stays, or rounding alone would switch it on and off.
    const margin = (4 * Number.EPSILON * mass) / give;
    count = 0;
    for (let k = 0; k < before; k++) {
      const j = kept[k];
      kept[count] = j;
      count += +!(c[j] * u[j] - level + lift + margin < lower[j]);
    }
  }

  for (let j = start; j < end; j++) u[j] = (c[j] * u[j] - level + lift) / c[j];
  x.fill(0, start, end);
  free.fill(0, start, end);
  let sum = 0;
  let largest = kept[0];
  for (let k = 0; k < count; k++) {
    const j = kept[k];
    if (u[j] < lower[j]) u[j] = 0;
    x[j] = u[j];
    free[j] = 1;
    sum += x[j];
    if (x[j] > x[largest]) largest = j;
  }
  if (count === 0) return;
  u[largest] = x[largest] = Math.max(lower[largest], total - (sum - x[largest]));
}

/** Whether the entries from `start` to `end - 1` are all the same. */
export function isEven(c: Float64Array, start: number, end: number): boolean {
  const first = c[start];
  for (let j = start + 1; j < end; j++) if (c[j] !== first) return false;
  return true;
}

/** 1 for each share that is positive, and for the others of the least `costs`: `margin` times as many, and one more. */
export function widenedSupport(shares: Float64Array, costs: Float64Array, margin: number): Float64Array {
  const others = costs.filter((_, j) => !(shares[j] > 0)).sort();
  const worst = others[Math.ceil(margin * (shares.length - others.length))] ?? Infinity;
  return costs.map((cost, j) => +(shares[j] > 0 || cost <= worst));
}

/** The coefficients of the sum that a simplex holds at 1. */
export function simplexRow({ start, size }: Simplex): SparseVector {
  return { index: Int32Array.from({ length: size }, (_, k) => start + k), value: new Float64Array(size).fill(1) };
}
