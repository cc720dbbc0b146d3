import type { BestResponse } from './best-response';
import { ABYSS } from '../subproblem/subproblem';

/** Whether the cost never turns up again on the ray from the best response along `direction`, and is not simply flat. */
function keepsFalling(response: BestResponse, direction: Float64Array): boolean {
  const { problem, best, size } = response;
  const { set, x, cost } = problem;
  const open = direction.map((d, j) => (Number.isFinite(d > 0 ? set.upper[j] : set.lower[j]) ? 0 : d));
  let main = 0;
  for (let j = 0; j < open.length; j++) if (Math.abs(open[j]) / size[j] > Math.abs(open[main]) / size[main]) main = j;
  // The ray is scaled to the whole way from x, and rid of components that are only a descent settling down.
  const way = (best[main] - x[main]) / open[main];
  if (!(way > 0 && way < Infinity)) return false;
  const ray = open.map((d, j) => (Math.abs(d) / size[j] > (1e-9 * Math.abs(open[main])) / size[main] ? d * way : 0));
  const pointAt = (t: number): Float64Array => response.nearest(best.map((u, j) => u + t * ray[j]));
  const level = response.evaluate(best) + problem.noise(best);
  // Two points rule out a second well that happens to be as deep. Nearer ones stand in where the cost overflows.
  let far: Float64Array | undefined;
  let seen = 0;
  // A move that only mends rounding along a constraint is too short to show the cost turning up.
  const stretch = Math.max(1, size[main] / Math.abs(ray[main]));
  for (const t of [11, 4, 1 / 2, 1 / 16].map((share) => share * stretch)) {
    const point = pointAt(t);
    const value = response.evaluate(point);
    if (Number.isNaN(value)) continue;
    if (!((point[main] - best[main]) / ray[main] > t / 2) || value - problem.noise(point) > level) return false;
    far ??= point;
    if (++seen === 2) break;
  }
  if (!far) return false;
  // Beyond its last kink a formula is analytic, and so is either constant along the ray or falls for ever.
  const end = response.evaluate(far) + problem.noise(far);
  cost.kinked?.kinks.pin();
  const back = pointAt(-1);
  return !(problem.evaluate(back) - problem.noise(back) <= end);
}

/**
 * Whether the best response lies on a tail that has sunk into rounding, as that of exp(−u) does: flat from there on, but
 * higher behind. A formula with its kinks pinned is analytic, so it cannot really be flat there.
 */
function restsOnTail(response: BestResponse): boolean {
  const { problem, best, size } = response;
  const { set, cost, trial } = problem;
  if (!cost.shape || !set.isBox || (cost.pinnedDegree ?? cost.degree) <= 2) return false;
  const level = response.evaluate(best);
  const noise = problem.noise(best);
  const moved = (j: number, step: number): Float64Array => {
    trial.set(best);
    trial[j] = set.clip(best[j] + step, j);
    return trial;
  };
  const isTail = (j: number, step: number): boolean => {
    const isFlat = (t: number): boolean =>
      Math.abs(response.evaluate(moved(j, t * step)) - level) <= noise + problem.noise(trial);
    if (Number.isFinite(step > 0 ? set.upper[j] : set.lower[j]) || !isFlat(11) || !isFlat(4)) return false;
    cost.kinked?.kinks.pin();
    return problem.evaluate(moved(j, -step)) - problem.noise(trial) > level + 1e3 * noise;
  };
  return size.some((step, j) => isTail(j, step) || isTail(j, -step));
}

/** Whether the best response found is only a point on the way to an infimum at infinity. */
export function runsAway(response: BestResponse): boolean {
  const { problem, best, heading } = response;
  const { set, x, size } = problem;
  let open = false;
  for (let j = 0; j < size; j++)
    open ||= best[j] !== x[j] && !Number.isFinite(best[j] > x[j] ? set.upper[j] : set.lower[j]);
  if (restsOnTail(response)) return true;
  if (!open) return false;
  if (-response.gain < ABYSS || keepsFalling(response, heading)) return true;
  if (size === 1) return false;
  const way = best.map((u, j) => u - x[j]);
  // A slope that has sunk into rounding leaves no heading, so each coordinate is tried alone too.
  const alone = (d: number, j: number): boolean =>
    d !== 0 && keepsFalling(response, new Float64Array(size).fill(d, j, j + 1));
  return keepsFalling(response, way) || (problem.cost.degree > 2 && way.some(alone));
}

/** Whether the best response found is on the brink of a bound where the cost is −∞, as log(u) is at 0. */
export function fallsIntoPole({ problem, best, size, gain }: BestResponse): boolean {
  const { set, cost, trial } = problem;
  if (gain === 0 || cost.degree <= 2) return false;
  for (let j = 0; j < best.length; j++) {
    const bound = best[j] - set.lower[j] < set.upper[j] - best[j] ? set.lower[j] : set.upper[j];
    trial[j] = Math.abs(best[j] - bound) <= 1e-14 * Math.max(size[j], Math.abs(best[j])) ? bound : best[j];
  }
  cost.kinked?.kinks.release();
  return cost.evaluate(trial) === -Infinity;
}
