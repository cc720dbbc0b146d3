import { axpy, dot, norm } from '@kyfan/numerics';

/** A column is left out when less than this part of it is new. */
const DEPENDENT = 1e-9;

/**
 * The weights γ that minimize ‖target + Σ γₖ columnₖ‖, by modified Gram–Schmidt in place. A column that depends on
 * earlier ones gets weight 0, so with the newest first, old evidence yields to new. It runs every round, and
 * ml-matrix's QR is slower (the `dense` benchmark), and can neither drop columns in order nor reuse their memory.
 */
export function leastSquares(columns: Float64Array[], target: Float64Array): Float64Array {
  const count = columns.length;
  const above = columns.map((_, k) => new Float64Array(k));
  const diagonal = new Float64Array(count);
  const weights = new Float64Array(count);
  columns.forEach((column, k) => {
    const before = norm(column);
    for (let i = 0; i < k; i++) {
      if (diagonal[i]) axpy(-(above[k][i] = dot(columns[i], column)), columns[i], column);
    }
    const after = norm(column);
    if (!(after > DEPENDENT * before)) return;
    diagonal[k] = after;
    for (let j = 0; j < column.length; j++) column[j] /= after;
    weights[k] = -dot(column, target);
    axpy(weights[k], column, target);
  });
  for (let k = count - 1; k >= 0; k--) {
    if (!diagonal[k]) continue;
    weights[k] /= diagonal[k];
    for (let i = 0; i < k; i++) weights[i] -= above[k][i] * weights[k];
  }
  return weights;
}
