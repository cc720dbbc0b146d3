import { isSemidefinite } from '@kyfan/agent';
import { maxNorm, multiply, multiplyTerms, seededRandom, type Hessian, type SparseVector } from '@kyfan/numerics';
import { Form } from './form';
import { Subspace } from './subspace';

const LANCZOS_STEPS = 60;
/** Up to this size, a Hessian in which Lanczos's method finds nothing is factored. */
const FACTORED = 600;

/** A direction that is orthogonal to the normals, and along which a finite Hessian is negative by more than `tolerance` of its terms. */
export function downwardBend(hessian: Hessian, normals: SparseVector[], tolerance: number): Float64Array | undefined {
  const size = hessian.diagonal.length;
  const sizes = new Float64Array(size);
  multiplyTerms(hessian, new Float64Array(size).fill(1), sizes);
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
