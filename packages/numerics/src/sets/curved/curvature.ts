import type { Hessian } from '../../qp/hessian';
import { dropInfinite } from '../../qp/hessian-products';
import { asSquares, type Square } from '../../qp/semidefinite';
import type { SmoothFunction, SparseVector } from '../convex-set';
import { type Row, rankOneRow } from '../row';

/**
 * A convex quadratic of y: ½·Σ weightⱼ·(yⱼ − centerⱼ)², plus the energy of some rank-one terms. Those may also read
 * auxiliary coordinates after y's own, which are free to make the energy least.
 */
export class Curvature {
  readonly weight: Float64Array;
  readonly center: Float64Array;
  readonly lowRank: Row[] = [];
  /** A small weight for each auxiliary coordinate, which holds it near 0. */
  readonly auxiliary: number[] = [];

  constructor(dimension: number) {
    this.weight = new Float64Array(dimension);
    this.center = new Float64Array(dimension);
  }

  clear(): void {
    this.weight.fill(0);
    this.center.fill(0);
    this.lowRank.length = this.auxiliary.length = 0;
  }

  /**
   * Adds ½·multiplier·(y − x)ᵀ∇²g(x)(y − x), for y on the plane that touches g at x. Entries that are not finite, as of a
   * coordinate fixed on a singular bound, are left out.
   *
   * A negative term, as a long norm has, takes an auxiliary coordinate and a row for each entry. The part `damping` of
   * it is left out, which overstates the curvature in one direction but keeps the projection well conditioned.
   */
  add(g: SmoothFunction, x: Float64Array, gradient: Float64Array, multiplier: number, damping: number): void {
    const whole = g.hessian(x);
    dropInfinite(whole);
    const hessian = withinPlane(whole, gradient);
    const positive = hessian.lowRank?.filter(({ slope }) => slope > 0);
    const left = positive?.length === hessian.lowRank?.length ? 1 : damping;
    this.addSquares(g, x, asSquares({ ...hessian, lowRank: positive }).squares, left * multiplier);
    if (left === 1) return;
    const { size, squares } = asSquares(hessian);
    this.addSquares(g, x, squares, (1 - left) * multiplier);
    for (let k = g.index.length; k < size; k++) this.auxiliary.push(left * multiplier);
  }

  /** Coordinates beyond g's are the next auxiliary ones. */
  private addSquares(g: SmoothFunction, x: Float64Array, squares: Square[], multiplier: number): void {
    const { weight, center, lowRank } = this;
    const [own, first] = [g.index.length, weight.length + this.auxiliary.length];
    for (const { row, slope } of squares) {
      const entry = multiplier * slope;
      if (!(entry > 1e-200 && entry < 1e200)) continue;
      const j = g.index[row.index[0]];
      if (row.index.length === 1 && j !== undefined) {
        const bend = entry * row.value[0] ** 2;
        weight[j] += bend;
        center[j] += (bend / weight[j]) * (x[j] - center[j]);
        continue;
      }
      const index = Int32Array.from(row.index, (k) => (k < own ? g.index[k] : first + k - own));
      const target = index.reduce((sum, j, p) => sum + row.value[p] * (x[j] ?? 0), 0);
      lowRank.push(rankOneRow({ index, value: row.value }, entry, target));
    }
  }
}

/** Leaves out the terms that are 0 across the gradient. A norm, or any function of one long sum, then has a diagonal. */
function withinPlane(hessian: Hessian, gradient: Float64Array): Hessian {
  const entries = gradient.reduce((count, slope) => count + +(slope !== 0), 0);
  const isAlong = ({ index, value }: SparseVector): boolean => {
    const factor = gradient[index[0]] / value[0];
    const fits = (j: number, p: number): boolean =>
      Math.abs(factor * value[p] - gradient[j]) < 1e-12 * Math.abs(gradient[j]);
    return index.length === entries && Array.from(index).every(fits);
  };
  return { ...hessian, lowRank: hessian.lowRank?.filter(({ row }) => !isAlong(row)) };
}
