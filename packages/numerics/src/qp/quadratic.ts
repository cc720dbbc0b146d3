import type { RankOneTerm, SetDescription } from '../sets/convex-set';
import { sparseDot } from '../sets/row';
import { expandTerms, type Hessian, liftNegativeTerms } from './hessian';
import { diagonalOf } from './hessian-products';
import { SparseCholesky } from './sparse-cholesky';

/** Whether a matrix is positive definite, with every pivot above rounding. */
export function isDefinite(hessian: Hessian): boolean {
  const lifted = liftNegativeTerms(hessian);
  if (isDefiniteWithoutTerms(lifted)) return !lifted.lowRank?.some(({ slope }) => Number.isNaN(slope));
  return mayTermsHelp(lifted) && isDefiniteWithoutTerms(expandTerms(lifted));
}

/** False if the whole diagonal shows that the matrix is not definite even with its terms. */
function mayTermsHelp(hessian: Hessian): boolean {
  const diagonal = hessian.diagonal.slice();
  diagonalOf(hessian, diagonal);
  return Boolean(hessian.lowRank?.length) && diagonal.every((entry) => entry > 0);
}

function isDefiniteWithoutTerms({ diagonal, offDiagonal }: Hessian): boolean {
  if (offDiagonal?.value.length) {
    return SparseCholesky.of(diagonal.length, offDiagonal).factor(diagonal, offDiagonal.value, 1) > 0;
  }
  for (let j = 0; j < diagonal.length; j++) if (!(diagonal[j] > 0)) return false;
  return true;
}

/**
 * Writes a positive definite matrix as a positive diagonal plus terms with positive slopes, so that a quadratic's minimum
 * is a projection. The terms have their targets at `center`. Undefined if the matrix is not positive definite.
 */
export function asMetric(
  hessian: Hessian,
  center: Float64Array,
): { metric: Float64Array; lowRank: RankOneTerm[] } | undefined {
  const { diagonal, offDiagonal } = hessian;
  if (!isDefiniteWithoutTerms(hessian))
    return mayTermsHelp(hessian) ? asMetric(expandTerms(hessian), center) : undefined;
  const lowRank = (hessian.lowRank ?? []).map(({ row, slope }) => ({ row, slope, target: sparseDot(row, center) }));
  if (!offDiagonal?.value.length) return { metric: diagonal, lowRank };
  // A part of the diagonal is set aside, as large as leaves the rest definite. That rest is L·D·Lᵀ, a term for each column.
  const cholesky = SparseCholesky.of(diagonal.length, offDiagonal);
  let part = cholesky.factor(diagonal, offDiagonal.value, 1) / 4;
  while (cholesky.factor(diagonal, offDiagonal.value, 1 - part) === 0) part /= 8;
  const metric = diagonal.map((entry) => part * entry);
  cholesky.terms((row, slope) => {
    if (row.index.length === 1) metric[row.index[0]] += slope;
    else lowRank.push({ row, slope, target: sparseDot(row, center) });
  });
  return { metric, lowRank };
}

let held = new Uint8Array(0);
let step = new Float64Array(0);

/**
 * Takes Newton's step with the bounds held that `center` presses on, and says whether that is the minimum over the whole
 * set. It mostly is once a run has settled, and it spares a matrix with entries off the diagonal its split into terms.
 */
export function minimizeOnSameFace(
  { lower, upper, simplices, restrictions }: SetDescription,
  { diagonal, offDiagonal, lowRank }: Hessian,
  gradient: Float64Array,
  center: Float64Array,
  out: Float64Array,
): boolean {
  if (!offDiagonal?.value.length || lowRank?.length || simplices.length > 0) return false;
  if (restrictions.some(({ equality }) => equality)) return false;
  const n = diagonal.length;
  if (step.length !== n) [held, step] = [new Uint8Array(n), new Float64Array(n)];
  for (let j = 0; j < n; j++) {
    held[j] = +(center[j] === (gradient[j] > 0 ? lower[j] : upper[j]));
    step[j] = -gradient[j];
  }
  const { row, column, value } = offDiagonal;
  const cholesky = SparseCholesky.of(n, offDiagonal);
  if (cholesky.factor(diagonal, value, 1, held) < 1e-4) return false;
  cholesky.solve(step);
  // The held coordinates do not move, so their entries are free to gather the change in their slopes.
  for (let k = 0; k < value.length; k++) {
    if (held[row[k]] > held[column[k]]) step[row[k]] += value[k] * step[column[k]];
    else if (held[column[k]] > held[row[k]]) step[column[k]] += value[k] * step[row[k]];
  }
  for (let j = 0; j < n; j++) {
    if (held[j] && lower[j] < upper[j] && !((gradient[j] > 0 ? 1 : -1) * (gradient[j] + step[j]) >= 0)) return false;
    step[j] = held[j] ? center[j] : center[j] + step[j];
    if (!(step[j] >= lower[j] && step[j] <= upper[j])) return false;
  }
  if (!restrictions.every(({ g }) => g.value(step) <= 0)) return false;
  out.set(step);
  return true;
}
