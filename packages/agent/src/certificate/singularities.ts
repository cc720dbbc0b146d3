import { hasLimit } from '@kyfan/formula';
import type { BestResponse } from './best-response';
import { inGroups } from '../subproblem/groups';

/** The best response, with each coordinate that is within `margin` of its size from a bound moved onto it. */
function onBounds({ problem: { set }, best, size }: BestResponse, margin: number): Float64Array {
  return best.map((u, j) => {
    const bound = u - set.lower[j] < set.upper[j] - u ? set.lower[j] : set.upper[j];
    return Math.abs(u - bound) <= margin * Math.max(size[j], Math.abs(u)) ? bound : u;
  });
}

/**
 * Whether the cost falls without limit next to a point around which intervals find no bound. They find none at a mere
 * 0/0 either. At a pole, even one as weak as a logarithm's, each tenfold approach gains as much as the one before.
 */
export function isPole(response: BestResponse, point: Float64Array): boolean {
  const { problem, size } = response;
  const fallsAlong = (group: number[], side: number): boolean => {
    const u = point.slice();
    const values = [1e-5, 1e-6, 1e-7, 1e-8].map((t) => {
      for (const j of group) u[j] = problem.set.clip(point[j] + side * t * Math.max(size[j], Math.abs(point[j])), j);
      return response.evaluate(u);
    });
    // The smooth part of the cost gains a tenth as much each time, and so drops out.
    const [first, second] = [0, 1].map((k) => values[k + 1] - values[k + 2] - (values[k] - values[k + 1]) / 10);
    return first > 100 * problem.noise(u) && second > 0.8 * first;
  };
  return inGroups(Array.from(point.keys())).some((group) => fallsAlong(group, 1) || fallsAlong(group, -1));
}

/** Whether the best response found is on the brink of a cost of −∞, as that of log(u) is at 0, or of 1/(u − 1) below 1. */
export function fallsIntoPole(response: BestResponse): boolean {
  const { problem, best, size, gain } = response;
  const { cost, set } = problem;
  if (gain === Infinity) return true;
  if (gain === 0 || cost.degree <= 2) return false;
  cost.kinked?.kinks.release();
  if (cost.evaluate(onBounds(response, 1e-14)) === -Infinity) return true;
  if (!cost.shape || gain <= 1e3 * response.valueNoise) return false;
  const around = (side: number): Float64Array => best.map((u, j) => set.clip(u + side * 1e-8 * size[j], j));
  return cost.shape(around(-1), around(1)).range.lo === -Infinity && isPole(response, best);
}

/**
 * Whether the cost falls all the way to a bound on which it is undefined, as u/(u + 0) − u rises towards u = 0. Every
 * strategy then has a better one. The best response is moved to that bound.
 */
export function endsAtUndefinedPoint(response: BestResponse): boolean {
  const { problem, best, size } = response;
  const { cost } = problem;
  if (cost.degree <= 2) return false;
  const limit = onBounds(response, 1e-7);
  if (limit.every((u, j) => u === best[j])) return false;
  cost.kinked?.kinks.release();
  const isDefined =
    !Number.isNaN(cost.evaluate(limit)) &&
    (!cost.written || hasLimit(cost.written().formula, response.slotsAt(limit), size));
  if (isDefined) return false;
  const level = response.evaluate(best) + problem.noise(best);
  const falls = [0.5, 1e-3, 1e-9].every((t) => {
    const between = limit.map((end, j) => end + t * (best[j] - end));
    return !(response.evaluate(between) - problem.noise(between) > level);
  });
  if (falls) best.set(limit);
  return falls;
}
