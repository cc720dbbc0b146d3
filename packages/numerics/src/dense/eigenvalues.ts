import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** The eigenvalues of a symmetric row-major matrix, ascending, each with its unit eigenvector. */
export function symmetricEigenvalues(entries: ArrayLike<number>): { values: number[]; vectors: number[][] } {
  const size = Math.round(Math.sqrt(entries.length));
  const all = Array.from(entries);
  // ml-matrix refuses an empty matrix, and may never finish on a non-finite one.
  if (size === 0 || !all.every(Number.isFinite)) {
    const unknown = (): number[] => new Array<number>(size).fill(NaN);
    return { values: unknown(), vectors: unknown().map(unknown) };
  }
  const decomposition = new EigenvalueDecomposition(Matrix.from1DArray(size, size, all), { assumeSymmetric: true });
  return { values: decomposition.realEigenvalues, vectors: decomposition.eigenvectorMatrix.transpose().to2DArray() };
}
