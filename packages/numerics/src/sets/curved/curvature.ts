import type { Hessian } from '../../qp/hessian';
import { dropInfinite } from '../../qp/hessian-products';
import { asSquares } from '../../qp/semidefinite';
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
  /** With the auxiliary coordinates. */
  size: number;

  constructor(dimension: number) {
    this.weight = new Float64Array(dimension);
    this.center = new Float64Array(dimension);
    this.size = dimension;
  }

  clear(): void {
    this.weight.fill(0);
    this.center.fill(0);
    this.lowRank.length = 0;
    this.size = this.weight.length;
  }

  /**
   * Adds ½·multiplier·(y − x)ᵀ∇²g(x)(y − x), for y on the plane that touches g at x. Entries that are not finite, as of a
   * coordinate fixed on a singular bound, are left out.
   */
  add(g: SmoothFunction, x: Float64Array, gradient: Float64Array, multiplier: number): void {
    const { weight, center, lowRank } = this;
    const [own, first] = [g.index.length, this.size];
    const hessian = g.hessian(x);
    dropInfinite(hessian);
    const { size, squares } = asSquares(withinPlane(hessian, gradient));
    this.size += size - own;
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
