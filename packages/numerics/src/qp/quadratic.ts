import { Cholesky } from '../dense/cholesky';
import { withMinimalConflict } from '../sets/conflict';
import type { SetDescription } from '../sets/convex-set';
import type { Model } from '../sets/curved/curved';
import { DenseQuadratic } from './dense-quadratic';
import { Region } from '../sets/region';
import { dot } from '../dense/vectors';

/**
 * Writes to `out`, which may be `center`, the point u of the set where ½(u − center)ᵀH(u − center) +
 * gradient·(u − center) is least. `multipliers` are as in a projection. Throws `EmptySet`.
 */
export type QuadraticMinimizer = (
  gradient: Float64Array,
  center: Float64Array,
  out: Float64Array,
  multipliers?: Float64Array,
) => void;

/**
 * Prepares for many minimizations with one Hessian: row-major, symmetric and positive definite, or else the results
 * are NaN. A call that ends on the same face as the last one reuses its factorization, to the same result.
 */
export function quadraticMinimizer(description: SetDescription, hessian: Float64Array): QuadraticMinimizer {
  const region = new Region(description);
  const n = description.lower.length;
  const own = hessian.slice();
  if (!positiveDefinite(own, n)) return (_gradient, _center, out) => void out.fill(NaN);
  const flat = new DenseQuadratic(region.box, own);

  return (gradient, center, out, multipliers) => {
    const model: Model = (rows, least, curvature) => {
      if (!curvature) return flat.minimize(gradient, center, rows, least);
      // The last solution, still in `least`, is where the curvature's large terms cancel best.
      const at = least.slice();
      const offset = at.map((entry, j) => entry - center[j]);
      const slope = gradient.map((entry, i) => entry + dot(offset, own.subarray(i * n)));
      const bent = own.slice();
      curvature.addTo(bent, slope, at);
      new DenseQuadratic(region.box, bent).minimize(slope, at, rows, least);
    };
    withMinimalConflict(description, out, () => region.minimize(model, center, out, multipliers));
  };
}

/** One minimization: see `quadraticMinimizer`. */
export function minimizeQuadratic(
  description: SetDescription,
  hessian: Float64Array,
  gradient: Float64Array,
  center: Float64Array,
  out: Float64Array,
  multipliers?: Float64Array,
): void {
  quadraticMinimizer(description, hessian)(gradient, center, out, multipliers);
}

function positiveDefinite(matrix: Float64Array, n: number): boolean {
  const cholesky = new Cholesky();
  for (let i = 0; i < n; i++) {
    const row = Array.from(matrix.subarray(i * n, i * n + i + 1));
    if (!(row[i] > 0 && cholesky.append(row) > -1e-10)) return false;
  }
  return true;
}
