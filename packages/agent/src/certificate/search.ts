import { hasLocalFeatures, isOnSingularity, isPseudoconvexAt, shapesOf, stepValues, type Shape } from '@kyfan/formula';
import { Evidence } from '@kyfan/game';
import type { BestResponse } from './best-response';
import { branchAndBound } from './branch-and-bound';
import { hessianOf } from '../costs/hessian';
import { isSemidefinite } from '../costs/semidefinite';
import { multistart } from './multistart';
import type { Subproblem } from '../subproblem/subproblem';

/** Whether the cost is provably convex over the own set. */
export function isProvablyConvex(problem: Subproblem): boolean {
  const { cost, set, size, x } = problem;
  if (cost.degree <= 1) return true;
  cost.evaluate(x);
  if (size === 1 && cost.degree === 2) return cost.row(0, false)[0] >= 0;
  if (cost.degree > 2 && cost.shape?.(set.lower, set.upper).convex) return true;
  const hessian =
    cost.degree === 2 ? hessianOf(cost, size) : size > 1 && cost.hessianBesideConvex?.(set.lower, set.upper);
  return !!hessian && isSemidefinite(hessian, set.normals(x, false));
}

/**
 * On a bound, 0·∞ can hide the way down, as it does for −sqrt(u·v) at 0. So can a concave kink that lies within rounding
 * of the bound, and that the rules take to be outside. A descent that ended there is repeated from a little way inside.
 */
function respondFromInside(response: BestResponse): void {
  const { problem, best, size } = response;
  const { set, cost } = problem;
  if (cost.degree <= 2 || !best.some((u, j) => u === set.lower[j] || u === set.upper[j])) return;
  response.evaluate(best);
  const isSingular = (): boolean =>
    !(cost.isRegular?.() ?? true) && isOnSingularity(cost.written!().formula, response.slotsAt(best));
  if (!cost.kinked && !isSingular()) return;
  const start = best.map((u, j) => {
    const margin = Math.min(Math.max(size[j], 1), set.upper[j] - set.lower[j]) / 16;
    return Math.min(set.upper[j] - margin, Math.max(set.lower[j] + margin, u));
  });
  response.respondFrom(response.nearest(start));
}

/** The shape of each of the cost's steps over the own bounds. */
function shapesOver(response: BestResponse): Shape[] {
  const { cost, set, size } = response.problem;
  return shapesOf(
    cost.written!().formula,
    response.slotsAt(set.lower),
    response.slotsAt(set.upper),
    (slot) => slot < size,
  );
}

/** Whether rules show that the stationary point which a descent has found is the best response. Prices would spoil them. */
function isGlobalByRule(response: BestResponse, shapes: Shape[]): boolean {
  const { cost, tilt } = response.problem;
  const { formula } = cost.written!();
  const slots = response.slotsAt(response.best);
  if (tilt.some((entry) => entry !== 0) || isOnSingularity(formula, slots)) return false;
  return isPseudoconvexAt(formula, shapes, stepValues(formula, slots));
}

/** Finds the best response over the present set, and says how sure it is. */
export function search(response: BestResponse, convex: boolean): number {
  const { cost, set, size, x } = response.problem;
  response.reset(convex);
  const outcome = response.respondFrom(x);
  if (convex && outcome !== 'stuck') {
    respondFromInside(response);
    return Evidence.proved;
  }
  const looksConvex = (): boolean => multistart(response) && (convex || cost.degree > 2);
  if (!cost.written) return looksConvex() ? Evidence.sampled : Evidence.local;

  const isInterval = size === 1 && set.isBox;
  if (isInterval && branchAndBound(response, 1)) return Evidence.proved;
  const shapes = shapesOver(response);
  respondFromInside(response);
  if (outcome === 'minimum' && isGlobalByRule(response, shapes)) return Evidence.proved;
  const plausible = looksConvex() && !hasLocalFeatures(cost.written().formula, shapes);
  const { gain, noise } = response;
  // A cost that looks convex can do without a proof, so less is spent on one.
  if (!isInterval && branchAndBound(response, plausible ? 0.05 : 1)) return Evidence.proved;
  return plausible && !response.hasImprovedOn(gain, noise) ? Evidence.sampled : Evidence.local;
}
