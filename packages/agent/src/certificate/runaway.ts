import type { BestResponse } from './best-response';
import { inGroups } from '../subproblem/groups';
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

/** For each of a few groups of these coordinates, the direction that moves it alone by `step`. */
function directions(size: number, coordinates: number[], step: (j: number) => number): Float64Array[] {
  return inGroups(coordinates).map((group) => {
    const direction = new Float64Array(size);
    for (const j of group) direction[j] = step(j);
    return direction;
  });
}

/**
 * Whether the best response lies on a tail that has sunk into rounding, as that of exp(−u) does: flat from there on, but
 * higher behind. A formula with its kinks pinned is analytic, so it cannot really be flat there.
 */
function restsOnTail(response: BestResponse): boolean {
  const { problem, best, size } = response;
  const { set, cost } = problem;
  if (!cost.written || (cost.pinnedDegree ?? cost.degree) <= 2) return false;
  const level = response.evaluate(best);
  const noise = problem.noise(best);
  const sunk = Array.from(best.keys()).filter((j) => Math.abs(problem.slope[j]) * size[j] <= 100 * noise);
  const isTail = (direction: Float64Array): boolean => {
    const moved = (t: number): Float64Array => best.map((u, j) => u + t * direction[j]);
    const isFlatAt = (u: Float64Array): boolean => Math.abs(response.evaluate(u) - level) <= noise + problem.noise(u);
    if (!isFlatAt(moved(11))) return false;
    const far = response.nearest(moved(4));
    if (!direction.some((d, j) => d && (far[j] - best[j]) / d > 2) || !isFlatAt(far)) return false;
    cost.kinked?.kinks.pin();
    const behind = response.nearest(moved(-1));
    return problem.evaluate(behind) - problem.noise(behind) > level + 1e3 * noise;
  };
  return [1, -1].some((side) => {
    const open = sunk.filter((j) => !Number.isFinite(side > 0 ? set.upper[j] : set.lower[j]));
    // The best response may lie any way along the tail.
    return [1, 30, 1e3, 1e6].some((sizes) => directions(best.length, open, (j) => side * sizes * size[j]).some(isTail));
  });
}

/** Whether the best response found is only a point on the way to an infimum at infinity. */
export function runsAway(response: BestResponse): boolean {
  const { problem, best, heading } = response;
  const { set, x, size } = problem;
  if (restsOnTail(response)) return true;
  const open: number[] = [];
  for (let j = 0; j < size; j++)
    if (response.movesFar(j) && !Number.isFinite(best[j] > x[j] ? set.upper[j] : set.lower[j])) open.push(j);
  if (open.length === 0) return false;
  if (-response.gain < ABYSS || keepsFalling(response, heading)) return true;
  if (size === 1) return false;
  const way = best.map((u, j) => u - x[j]);
  // A slope that has sunk into rounding leaves no heading, so the coordinates are tried apart too.
  const apart = problem.cost.degree > 2 ? directions(size, open, (j) => way[j]) : [];
  return [way, ...apart].some((direction) => keepsFalling(response, direction));
}
