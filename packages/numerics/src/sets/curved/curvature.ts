import type { SmoothFunction, SparseVector } from '../convex-set';
import { type Row, sparseDot, rankOneRow } from '../row';

/** A convex quadratic of y: ½·Σ weightⱼ·(yⱼ − centerⱼ)², plus the energy of some rank-one terms. */
export class Curvature {
  readonly weight: Float64Array;
  readonly center: Float64Array;
  readonly lowRank: Row[] = [];

  constructor(dimension: number) {
    this.weight = new Float64Array(dimension);
    this.center = new Float64Array(dimension);
  }

  clear(): void {
    this.weight.fill(0);
    this.center.fill(0);
    this.lowRank.length = 0;
  }

  /** Adds ½·multiplier·(y − x)ᵀ∇²g(x)(y − x). */
  add(g: SmoothFunction, x: Float64Array, multiplier: number): void {
    const { weight, center, lowRank } = this;
    const matters = (slope: number): boolean => slope > 1e-200 && slope < 1e200;
    splitHessian(
      g,
      x,
      (j, entry) => {
        if (!matters(multiplier * entry)) return;
        weight[j] += multiplier * entry;
        center[j] += ((multiplier * entry) / weight[j]) * (x[j] - center[j]);
      },
      (row, entry) => {
        if (matters(multiplier * entry)) lowRank.push(rankOneRow(row, multiplier * entry, sparseDot(row, x)));
      },
    );
  }
}

/**
 * Splits the Hessian of a convex function at `x` into a diagonal and rank-one terms weight·row·rowᵀ, by a sparse
 * LDLᵀ. Entries that are not finite, as of a coordinate fixed on a singular bound, are left out.
 */
function splitHessian(
  g: SmoothFunction,
  x: Float64Array,
  onDiagonal: (coordinate: number, weight: number) => void,
  onRankOne: (row: SparseVector, weight: number) => void,
): void {
  const diagonal = new Float64Array(g.index.length);
  const upper = new Map<number, Map<number, number>>();
  const add = (i: number, j: number, entry: number): void => {
    if (i === j) diagonal[i] += entry;
    if (i >= j) return;
    const row = upper.get(i) ?? new Map<number, number>();
    upper.set(i, row.set(j, (row.get(j) ?? 0) + entry));
  };
  g.hessian(x, (i, j, entry) => {
    if (entry !== 0 && Number.isFinite(entry)) add(i, j, entry);
  });

  const original = upper.size > 0 ? diagonal.slice() : diagonal;
  for (let i = 0; i < diagonal.length; i++) {
    const pivot = diagonal[i];
    if (!(pivot > 1e-12 * Math.abs(original[i]))) continue;
    const row = upper.get(i);
    if (!row) {
      onDiagonal(g.index[i], pivot);
      continue;
    }
    const entries = [...row].sort(([a], [b]) => a - b);
    for (const [j, a] of entries) for (const [k, b] of entries) add(j, k, -a * (b / pivot));
    const index = Int32Array.from([[i], ...entries], ([j]) => g.index[j]);
    const value = Float64Array.from([[i, pivot], ...entries], ([, entry]) => entry / pivot);
    onRankOne({ index, value }, pivot);
  }
}
