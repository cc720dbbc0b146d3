import { axpy, diagonalOf, dot, isDefinite, maxNorm, norm, type Hessian, type SparseVector } from '@kyfan/numerics';
import { rowSums, stiffenedAcross } from '../subproblem/definite';
import { denseMatrix, fromDense } from './hessian';

/** Multiplies entry (i, j) by (unitᵢ·unitⱼ)^power. */
function rescale(matrix: Float64Array, unit: Float64Array, power: 1 | -1): void {
  const by = unit.map((length) => length ** power);
  for (let i = 0, k = 0; i < by.length; i++) for (let j = 0; j < by.length; j++) matrix[k++] *= by[i] * by[j];
}

/**
 * Replaces H by PHP + c(I − P), where P projects out the normals and c is H's largest entry, with lengths measured in
 * `unit`. Along the face nothing changes, and across it the matrix is positive. Returns c.
 */
function confine(matrix: Float64Array, normals: SparseVector[], unit: Float64Array): number {
  const size = unit.length;
  rescale(matrix, unit, 1);
  const largest = maxNorm(matrix);
  const basis: Float64Array[] = [];
  for (const { index, value } of normals) {
    const q = new Float64Array(size);
    for (let k = 0; k < index.length; k++) q[index[k]] = value[k] * unit[index[k]];
    const before = norm(q);
    for (const other of [...basis, ...basis]) axpy(-dot(other, q), other, q);
    const length = norm(q);
    if (!(length > 1e-10 * before)) continue;
    basis.push(q);
    for (let j = 0; j < size; j++) q[j] /= length;
    const h = q.map((_, i) => dot(q, matrix.subarray(i * size, (i + 1) * size)));
    const across = dot(q, h) + largest;
    for (let i = 0, k = 0; i < size; i++) {
      for (let j = 0; j < size; j++) matrix[k++] += across * (q[i] * q[j]) - (q[i] * h[j] + h[i] * q[j]);
    }
  }
  rescale(matrix, unit, -1);
  return largest;
}

/** Whether a symmetric matrix, which is overwritten, is positive semidefinite up to rounding on the normals' null space. */
export function isSemidefiniteMatrix(matrix: Float64Array, size: number, normals: SparseVector[]): boolean {
  if (size === 1) return matrix[0] >= 0 || normals.length > 0;
  const unit = Float64Array.from({ length: size }, (_, j) => {
    const scale = Math.abs(matrix[j * (size + 1)]) || maxNorm(matrix.subarray(j * size, (j + 1) * size));
    return 1 / Math.sqrt(scale || maxNorm(matrix) || 1);
  });
  const largest = confine(matrix, normals, unit);
  for (let j = 0; j < size; j++) matrix[j * (size + 1)] += (1e-12 * largest) / unit[j] ** 2;
  return largest === 0 || isDefinite(fromDense(matrix, size));
}

/** Up to this size, a matrix that is semidefinite on the face alone is tested with all its entries. */
const SMALL = 200;

/** The same for a sparse matrix, which stays as it is. */
export function isSemidefinite(hessian: Hessian, normals: SparseVector[]): boolean {
  const { diagonal } = hessian;
  const size = diagonal.length;
  const metric = new Float64Array(size);
  diagonalOf(hessian, metric);
  const sums = rowSums(hessian, new Float64Array(size).fill(1));
  metric.forEach((entry, j) => (metric[j] = Math.max(Math.abs(entry), Math.abs(diagonal[j])) || sums[j] || 1));
  const raised = { ...hessian, diagonal: diagonal.map((entry, j) => entry + 1e-12 * metric[j]) };
  if (isDefinite(raised)) return true;
  if (normals.length === 0) return false;
  if (size <= SMALL) return isSemidefiniteMatrix(denseMatrix(hessian), size, normals);
  const largest = maxNorm(rowSums(hessian, metric));
  return [2, 1e3].some((weight) => isDefinite(stiffenedAcross(raised, normals, weight * largest, metric)));
}
