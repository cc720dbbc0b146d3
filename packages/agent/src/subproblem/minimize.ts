import { isDefinite } from '@kyfan/numerics';
import type { Kinked } from '../costs/cost';
import { inGroups } from './groups';
import { minimizeKinked } from './multipliers';
import { newton } from './newton';
import { minimizeScalar } from './scalar';
import type { Outcome, Subproblem } from './subproblem';

/** One projection or one quadratic program from the last point evaluated, `from`. False if the cost needs more. */
export function minimizeInClosedForm(problem: Subproblem, from: Float64Array): boolean {
  const { cost, set, size, rho, slope, y } = problem;
  if (cost.degree > 2) return false;
  if (size === 1 && set.isBox) {
    const curvature = cost.row(0, false)[0] + rho[0];
    y[0] = set.clip(from[0] - slope[0] / curvature, 0);
    return curvature > 0;
  }
  if (cost.degree <= 1) {
    set.minimizeSeparable(rho, slope, from, y);
    return true;
  }
  const hessian = problem.hessian();
  if (!isDefinite(hessian)) return false;
  set.minimize(hessian, slope, from, y);
  return true;
}

/**
 * Descends from y to a local minimizer, and leaves the kinks pinned as its optimality condition weighs them. Only a
 * player with one coordinate between bounds may have rho = 0, and then needs a typical `length`. Any other may have a
 * guess of the kinks' `weights`.
 */
export function descend(
  problem: Subproblem,
  { length = 0, weights }: { length?: number; weights?: Float64Array } = {},
): Outcome {
  const { cost, set, y } = problem;
  cost.kinked?.kinks.release();
  const scalar = problem.size === 1 && set.isBox;
  if (scalar) y[0] = set.clip(y[0], 0);
  else if (!set.contains(y)) set.project(y, y, problem.rho, y);
  const outcome = scalar
    ? minimizeScalar(problem, length)
    : cost.kinked
      ? minimizeKinked(problem, weights)
      : newton(problem);
  if (cost.kinked) freeSmoothNorms(problem, cost.kinked);
  return outcome;
}

/** A norm needs no minorant if the segment from x to y stays well away from its corner. It then keeps its curvature. */
function freeSmoothNorms({ cost, x, y }: Subproblem, { kinks }: Kinked): void {
  const { ends } = kinks;
  if (!ends.some((_, k) => kinks.isNorm(k))) return;
  const weight = kinks.weight.slice();
  kinks.release();
  cost.evaluate(x);
  const move = kinks.gap.slice();
  cost.evaluate(y);
  move.forEach((gap, k) => (move[k] = gap - kinks.gap[k]));
  const error = weight.map((theta, k) => theta - kinks.share[k]);
  for (let k = 0; k < kinks.count; k = ends[k]) {
    const smooth = kinks.lengthOf(move, k) < kinks.lengthOf(kinks.gap, k) / 2 && kinks.lengthOf(error, k) < 1e-13;
    if (kinks.isNorm(k) && smooth) weight.fill(NaN, k, ends[k]);
  }
  kinks.weight.set(weight);
}

/** Whether coordinate j may be on a hilltop, at the last point evaluated. */
function isLevel({ cost, set, slope }: Subproblem, j: number): boolean {
  return slope[j] === 0 && set.lower[j] < set.upper[j] && cost.isRead?.[j] !== 0;
}

/** Where the slope is exactly 0, as on a hilltop in the middle of a box, looks one short step along each axis for a way down. */
function stepOffHilltop(problem: Subproblem): boolean {
  const { y, trial, slope, set, cost } = problem;
  cost.kinked?.kinks.release();
  const level = problem.evaluate(y) - problem.noise(y);
  const flat = Array.from(slope.keys()).filter((j) => isLevel(problem, j));
  const descends = (group: number[], fraction: number): boolean => {
    trial.set(y);
    for (const j of group) {
      const width = set.upper[j] - set.lower[j];
      trial[j] += fraction * (width < Infinity ? width : Math.abs(y[j]) || 1);
    }
    set.project(trial, trial, problem.rho, y);
    if (problem.evaluate(trial) + problem.noise(trial) < level) return true;
    const falling = group.filter((j) => fraction * slope[j] < 0);
    return falling.length > 0 && falling.length < group.length / 2 && descends(falling, fraction);
  };
  const found = inGroups(flat).some((group) => descends(group, 1e-4) || descends(group, -1e-4));
  if (found) y.set(trial);
  return found;
}

/**
 * Takes the step from x that would be the answer for a linear cost. It is the answer if the marginal costs are the same
 * at its end. That spares a cost that is given as code its Hessian, which takes a gradient or two for each coordinate.
 */
function provesLinear(problem: Subproblem): boolean {
  const { cost, set, rho, slope, x, y, trial, size } = problem;
  trial.set(cost.gradient.subarray(0, size));
  set.minimizeSeparable(rho, slope, x, y);
  if (!Number.isNaN(problem.evaluate(y)) && trial.every((marginal, j) => marginal === cost.gradient[j])) return true;
  y.set(x);
  return false;
}

/** y⁺ of (3.1), with the center at x, which was the last point evaluated. True if it still is. */
export function minimize(problem: Subproblem): boolean {
  const { x, y, slope, cost, size } = problem;
  if (minimizeInClosedForm(problem, x)) return true;
  let flat = false;
  for (let j = 0; j < size; j++) {
    y[j] = x[j];
    flat ||= isLevel(problem, j);
  }
  if (flat) stepOffHilltop(problem);
  else if (!cost.written && size > 1 && provesLinear(problem)) return false;
  if (descend(problem) !== 'away') return false;
  // There is no minimizer, so a gradient step shows the way without overflowing.
  cost.kinked?.kinks.release();
  problem.evaluate(x);
  problem.set.minimizeSeparable(problem.rho, slope, x, y);
  cost.kinked?.kinks.pin();
  return true;
}
