import { diagonalOf } from '@kyfan/numerics';
import type { Workspace } from '../workspace';
import { distance } from '../metric/norms';

/** The prices' weight is fixed after this iteration, and with it the norm in which Lemma 2 holds. */
const LAST_REWEIGHING = 2 ** 14;

/** The scale of the prices against the profile, to which `prices` coupling is very sensitive. */
export interface PriceWeight {
  weight: number;
  /** The point at the last reweighing. */
  mark: Float64Array;
}

/** Fills in the prices' part of a metric: weight·∇g W⁻¹ ∇gᵀ, which makes a price's step Newton's at weight 1. */
export function setPriceMetric(workspace: Workspace, point: Float64Array, weight: number, metric: Float64Array): void {
  workspace.shared.forEach(({ g }, k) => {
    const [gradient, { index }] = [g.gradient(point), g];
    let sum = 0;
    for (let p = 0; p < gradient.length; p++) sum += (gradient[p] * gradient[p]) / metric[index[p]];
    // Deep inside a curved constraint ∇g says nothing. On the way to the boundary, its square grows by 2|g|·∇²g.
    const depth = g.linear ? 0 : -g.value(point);
    if (depth > 0) {
      const bends = new Float64Array(index.length);
      diagonalOf(g.hessian(point), bends);
      bends.forEach((bend, p) => Number.isFinite(bend) && (sum += (2 * depth * bend) / metric[index[p]]));
    }
    const at = workspace.dimension + k;
    metric[at] = sum > 0 && sum < Infinity ? weight * sum : metric[at] || 1;
  });
}

/** For a method without epochs of its own: after 8, 16, 32, … iterations. */
export function isReweighingDue(iteration: number): boolean {
  const done = iteration + 1;
  return done >= 8 && done <= LAST_REWEIGHING && (done & iteration) === 0;
}

/** Moves the weight halfway to the one under which prices and profile have come equally far, as PDLP does. */
export function reweighPrices(
  workspace: Workspace,
  prices: PriceWeight,
  point: Float64Array,
  metric: Float64Array,
): void {
  const byProfile = distance(workspace.profile(point), prices.mark, metric);
  const byPrices = distance(workspace.prices(point), workspace.prices(prices.mark), workspace.prices(metric));
  if (byProfile > 0 && byPrices > 0) {
    const factor = Math.min(10, Math.max(0.1, byProfile / byPrices));
    prices.weight = Math.min(1e8, Math.max(1e-8, prices.weight * factor));
  }
  prices.mark.set(point);
  setPriceMetric(workspace, point, prices.weight, metric);
}
