import { diagonalOf, isDefinite, maxNorm, multiplyTerms, type Hessian, type SparseVector } from '@kyfan/numerics';
import type { Subproblem } from './subproblem';

/** H + weight·Σ nnᵀ, with each normal n of length 1 in the inverse of `metric`. Along the face it equals H. */
export function stiffenedAcross(
  hessian: Hessian,
  normals: SparseVector[],
  weight: number,
  metric: Float64Array,
): Hessian {
  const diagonal = hessian.diagonal.slice();
  const lowRank = [...(hessian.lowRank ?? [])];
  for (const row of normals) {
    const { index, value } = row;
    let length = 0;
    for (let k = 0; k < index.length; k++) length += value[k] ** 2 / metric[index[k]];
    if (index.length === 1) diagonal[index[0]] += weight * metric[index[0]];
    else if (length > 0) lowRank.push({ row, slope: weight / length });
  }
  return { diagonal, offDiagonal: hessian.offDiagonal, lowRank };
}

/** For each coordinate, the absolute values of all the terms in its row added up, with lengths measured in `metric`. */
export function rowSums(hessian: Hessian, metric: Float64Array): Float64Array {
  const unit = metric.map((c) => 1 / Math.sqrt(c));
  const sums = new Float64Array(unit.length);
  multiplyTerms(hessian, unit, sums);
  return sums.map((sum, j) => sum * unit[j]);
}

function isPositiveDiagonal({ diagonal, offDiagonal, lowRank }: Hessian): boolean {
  if (offDiagonal || lowRank) return false;
  for (let j = 0; j < diagonal.length; j++) if (!(diagonal[j] > 0)) return false;
  return true;
}

/**
 * A positive definite matrix in place of a Newton matrix, which is overwritten. Along the face that y lies on, it
 * differs by more than rounding only if it must, and then by a multiple of rho.
 */
export function madeDefinite(hessian: Hessian, { set, y, rho }: Subproblem): Hessian {
  if (isPositiveDiagonal(hessian) || isDefinite(hessian)) return hessian;
  const whole = new Float64Array(y.length);
  diagonalOf(hessian, whole);
  whole.forEach(
    (entry, j) => (hessian.diagonal[j] += 1e-13 * Math.max(Math.abs(entry), Math.abs(hessian.diagonal[j]))),
  );
  if (isDefinite(hessian)) return hessian;
  const largest = maxNorm(rowSums(hessian, rho)) || 1;
  const normals = set.normals(y, true);
  let result = hessian;
  for (const weight of normals.length > 0 ? [2, 1e3] : []) {
    result = stiffenedAcross(hessian, normals, weight * largest, rho);
    if (isDefinite(result)) return result;
  }
  // By Gershgorin's theorem, the last shift is enough.
  for (let shift = 1e-14; shift < 16 && !isDefinite(result); shift *= shift < 1e-6 ? 100 : 3)
    for (let j = 0; j < y.length; j++) result.diagonal[j] += shift * largest * rho[j];
  return result;
}
