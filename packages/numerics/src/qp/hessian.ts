import { Cholesky } from '../dense/cholesky';
import type { SparseVector } from '../sets/convex-set';

/** A symmetric matrix: a diagonal, entries off the diagonal, and terms slope·row·rowᵀ. */
export interface Hessian {
  diagonal: Float64Array;
  /**
   * `value[k]` stands at (`row[k]`, `column[k]`) and at its mirror image. List each pair once, in any order. Pass the
   * same `row` and `column` from call to call, unchanged, and their analysis is kept.
   */
  offDiagonal?: { row: Int32Array; column: Int32Array; value: Float64Array };
  /** No slope is negative. The same holds of each `row.index` as of the entries' positions. */
  lowRank?: { row: SparseVector; slope: number }[];
}

export function denseHessian({ diagonal, offDiagonal, lowRank = [] }: Hessian): Float64Array {
  const n = diagonal.length;
  const matrix = new Float64Array(n * n);
  diagonal.forEach((entry, j) => (matrix[j * (n + 1)] = entry));
  offDiagonal?.value.forEach((entry, k) => {
    matrix[offDiagonal.row[k] * n + offDiagonal.column[k]] += entry;
    matrix[offDiagonal.column[k] * n + offDiagonal.row[k]] += entry;
  });
  for (const { row, slope } of lowRank) {
    const { index, value } = row;
    for (let k = 0; k < index.length; k++) {
      for (let l = 0; l < index.length; l++) matrix[index[k] * n + index[l]] += slope * value[k] * value[l];
    }
  }
  return matrix;
}

/** Whether a matrix is positive definite, with every pivot above rounding. */
export function isDefinite(hessian: Hessian): boolean {
  const n = hessian.diagonal.length;
  const matrix = denseHessian(hessian);
  const cholesky = new Cholesky();
  for (let i = 0; i < n; i++) {
    const row = Array.from(matrix.subarray(i * n, i * n + i + 1));
    if (!(row[i] > 0 && cholesky.append(row) > 1e-14)) return false;
  }
  return true;
}
