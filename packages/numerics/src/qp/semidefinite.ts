import type { SparseVector } from '../sets/convex-set';
import { expandTerms, type Hessian, liftNegativeTerms } from './hessian';
import { SparseCholesky } from './sparse-cholesky';

/** The diagonal is raised by these parts in turn until it has a factor. The first covers rounding in a singular matrix. */
const SHIFTS = [1e-13, 1e-10, 1e-7];
/** A pivot within this many times the shift is 0. */
const NOISE = 100;

/** slope·row·rowᵀ, with a positive slope. */
export interface Square {
  row: SparseVector;
  slope: number;
}

/**
 * Writes a positive semidefinite matrix as a sum of squares, which is as sparse as its Cholesky factor. Each negative term
 * adds a coordinate to `size`, as in `liftNegativeTerms`. A matrix that is not semidefinite gives its diagonal alone.
 */
export function asSquares(hessian: Hessian): { size: number; squares: Square[] } {
  const lifted = liftNegativeTerms(hessian);
  const squares = factored(lifted)?.concat(lifted.lowRank ?? []) ?? factored(expandTerms(lifted));
  if (squares) return { size: lifted.diagonal.length, squares };
  return { size: hessian.diagonal.length, squares: onDiagonal(hessian.diagonal) };
}

function onDiagonal(diagonal: Float64Array): Square[] {
  const squares: Square[] = [];
  diagonal.forEach((slope, j) => slope > 0 && squares.push({ row: { index: [j], value: [1] }, slope }));
  return squares;
}

/** The squares of a matrix without its terms, if that is semidefinite. */
function factored({ diagonal, offDiagonal }: Hessian): Square[] | undefined {
  if (!offDiagonal?.value.length) return diagonal.every((entry) => entry >= 0) ? onDiagonal(diagonal) : undefined;
  const { row, column, value } = offDiagonal;
  const isEmpty = Uint8Array.from(diagonal, (entry) => +(entry === 0));
  if (value.some((entry, k) => entry !== 0 && (isEmpty[row[k]] || isEmpty[column[k]]))) return undefined;
  const cholesky = SparseCholesky.of(diagonal.length, offDiagonal);
  const shift = SHIFTS.find((shift) => cholesky.factor(diagonal, value, 1 + shift, isEmpty) > 0);
  if (shift === undefined) return undefined;
  const squares: Square[] = [];
  cholesky.terms((row, slope) => {
    const pivot = row.index[0];
    if (!isEmpty[pivot] && slope > NOISE * shift * diagonal[pivot]) squares.push({ row, slope });
  });
  return squares;
}
