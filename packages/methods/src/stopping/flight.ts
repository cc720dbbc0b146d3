import type { Scales } from './regret';
import type { Workspace } from '../workspace';

/** By this factor the errors must have fallen since the variables were much smaller. */
const FALL = 1e-3;

/** The scales at a run's first start, and what it has seen since. */
export interface Origin extends Scales {
  /** The size that each coordinate may have to reach for its marginal cost to vanish, by the derivatives there. */
  foreseen: Float64Array;
  /** For each power of ten by which the variables have outgrown `foreseen`: the least residual times that growth. */
  errors: number[];
}

/**
 * Takes note of a point, and says whether its residual may be small only because the variables are large. In a race without
 * an equilibrium the errors stay as they are while the point grows. Noting a point twice changes nothing.
 */
export function mayBeFleeing(
  { lower, upper }: Workspace,
  { foreseen, errors }: Origin,
  point: Float64Array,
  residual: number,
  tol: number,
): boolean {
  let growth = 1;
  for (let j = 0; j < lower.length; j++)
    if (upper[j] - lower[j] === Infinity) growth = Math.max(growth, Math.abs(point[j]) / Math.max(1, foreseen[j]));
  const error = Math.max(residual, Number.EPSILON / 2) * growth;
  if (!(error < Infinity)) return true;
  const power = Math.floor(Math.log10(growth));
  while (errors.length <= power) errors.push(Infinity);
  errors[power] = Math.min(errors[power], error);
  return error > Math.max(tol, FALL * Math.min(...errors.slice(0, Math.max(0, power - 1))));
}
