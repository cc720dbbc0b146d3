import { isSemidefinite } from '@kyfan/agent';
import { maxNorm, multiply, seededRandom, type Hessian, type SparseVector } from '@kyfan/numerics';
import { Form } from './form';
import { Subspace } from './subspace';

const LANCZOS_STEPS = 60;
/** Up to this size, a Hessian in which Lanczos's method finds nothing is factored. */
const FACTORED = 600;

/** The size of the terms in each row. */
function rowSizes({ diagonal, offDiagonal, lowRank = [] }: Hessian): Float64Array {
  const sizes = diagonal.map(Math.abs);
  offDiagonal?.value.forEach((entry, k) => {
    sizes[offDiagonal.row[k]] += Math.abs(entry);
    sizes[offDiagonal.column[k]] += Math.abs(entry);
  });
  for (const { row, slope } of lowRank) {
    const { index, value } = row;
    const total = Math.abs(slope) * Array.from(value).reduce((sum, entry) => sum + Math.abs(entry), 0);
    for (let p = 0; p < index.length; p++) sizes[index[p]] += total * Math.abs(value[p]);
  }
  return sizes;
}

/** A direction that is orthogonal to the normals, and along which a finite Hessian is negative by more than `tolerance` of its terms. */
export function downwardBend(hessian: Hessian, normals: SparseVector[], tolerance: number): Float64Array | undefined {
  const size = hessian.diagonal.length;
  const sizes = rowSizes(hessian);
  const largest = maxNorm(sizes);
  if (!(largest > 0 && largest < Infinity)) return undefined;
  if (size === 1) return hessian.diagonal[0] < 0 && normals.length === 0 ? Float64Array.of(1) : undefined;
  if (isSemidefinite(hessian, normals)) return undefined;
  const length = sizes.map((entry) => 1 / Math.sqrt(entry || largest));
  const form = new Form((v, out) => multiply(hessian, v, out), length, new Subspace(size, normals));
  const found = form.searchNegative(Math.min(size, LANCZOS_STEPS), tolerance, seededRandom(1));
  const direction = found ?? (size <= FACTORED ? form.factorNegative(tolerance) : undefined);
  return direction?.every(Number.isFinite) ? direction : undefined;
}
