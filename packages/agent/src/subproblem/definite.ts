import { axpy, Cholesky, dot, maxNorm, norm } from '@kyfan/numerics';

let kept: Cholesky | undefined;
const row: number[] = [];

/** Whether Cholesky's method gets through a symmetric matrix with every pivot above rounding. */
export function isDefinite(matrix: Float64Array, size: number): boolean {
  const cholesky = (kept ??= new Cholesky());
  cholesky.size = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) row[j] = matrix[i * size + j];
    if (!(row[i] > 0 && cholesky.append(row) > 1e-14)) return false;
  }
  return true;
}

/** Multiplies entry (i, j) by (unitᵢ·unitⱼ)^power. */
function rescale(matrix: Float64Array, unit: Float64Array, power: 1 | -1): void {
  const by = unit.map((length) => length ** power);
  for (let i = 0, k = 0; i < by.length; i++) for (let j = 0; j < by.length; j++) matrix[k++] *= by[i] * by[j];
}

/**
 * Replaces H by PHP + c(I − P), where P projects out the normals and c is H's largest entry, with lengths measured in
 * `unit`. Along the face nothing changes, and across it the matrix is positive. Returns c.
 */
function confine(matrix: Float64Array, normals: Float64Array[], unit: Float64Array): number {
  const size = unit.length;
  rescale(matrix, unit, 1);
  const largest = maxNorm(matrix);
  const basis: Float64Array[] = [];
  for (const normal of normals) {
    const q = normal.map((entry, j) => entry * unit[j]);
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
export function isSemidefinite(matrix: Float64Array, size: number, normals: Float64Array[]): boolean {
  if (size === 1) return matrix[0] >= 0 || normals.length > 0;
  const unit = Float64Array.from({ length: size }, (_, j) => {
    const scale = Math.abs(matrix[j * (size + 1)]) || maxNorm(matrix.subarray(j * size, (j + 1) * size));
    return 1 / Math.sqrt(scale || maxNorm(matrix) || 1);
  });
  const largest = confine(matrix, normals, unit);
  for (let j = 0; j < size; j++) matrix[j * (size + 1)] += (1e-12 * largest) / unit[j] ** 2;
  return largest === 0 || isDefinite(matrix, size);
}

/** Makes a Newton matrix positive definite. It changes along the face only if it must, and then by a multiple of `metric`. */
export function makeDefinite(matrix: Float64Array, metric: Float64Array, normals: Float64Array[]): void {
  const size = metric.length;
  const diagonal = metric.map((_, j) => matrix[j * (size + 1)]);
  diagonal.forEach((entry, j) => (matrix[j * (size + 1)] = entry + 1e-13 * Math.abs(entry)));
  if (isDefinite(matrix, size)) return;
  const largest = confine(
    matrix,
    normals,
    metric.map((c) => 1 / Math.sqrt(c)),
  );
  for (let shift = 1e-14; shift < 16 * size && !isDefinite(matrix, size); shift *= shift < 1e-6 ? 100 : 3) {
    for (let j = 0; j < size; j++) matrix[j * (size + 1)] += shift * (largest || 1) * metric[j];
  }
}
