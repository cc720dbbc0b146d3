import { Cholesky, type SetDescription } from '@kyfan/numerics';

let kept: Cholesky | undefined;
const free: number[] = [];
const column: number[] = [];

/**
 * Minimizes a positive definite quadratic with the bounds held that `center` presses on, and returns whether that is its
 * minimum over the whole set. It mostly is once a run has settled, and it spares a small player a general solver.
 */
export function minimizeOnSameFace(
  { lower, upper, simplices, restrictions }: SetDescription,
  hessian: Float64Array,
  gradient: Float64Array,
  center: Float64Array,
  out: Float64Array,
): boolean {
  if (simplices.length > 0) return false;
  const size = out.length;
  const cholesky = (kept ??= new Cholesky());
  cholesky.size = 0;
  for (let j = 0; j < size; j++) {
    out[j] = center[j];
    if (center[j] === (gradient[j] > 0 ? lower[j] : upper[j])) continue;
    free[cholesky.size] = j;
    for (let k = 0; k <= cholesky.size; k++) column[k] = hessian[j * size + free[k]];
    if (!(cholesky.append(column) > 1e-6)) return false;
  }
  const count = cholesky.size;
  for (let k = 0; k < count; k++) column[k] = gradient[free[k]];
  cholesky.forward(column);
  cholesky.backward(column);
  for (let j = 0, k = 0; j < size; j++) {
    if (k < count && free[k] === j) {
      out[j] -= column[k++];
      if (!(out[j] >= lower[j] && out[j] <= upper[j])) return false;
      continue;
    }
    let slope = gradient[j];
    for (let l = 0; l < count; l++) slope -= hessian[j * size + free[l]] * column[l];
    if (gradient[j] > 0 ? slope < 0 : slope > 0) return false;
  }
  return restrictions.every(({ g, equality }) => !equality && g.value(out) <= 0);
}
