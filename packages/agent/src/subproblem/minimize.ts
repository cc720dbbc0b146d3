import { isDefinite } from './definite';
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
  if (!set.hasFactored(hessian) && !isDefinite(hessian, size)) return false;
  set.minimize(hessian, slope, from, y);
  return true;
}

/**
 * Descends from y to a local minimizer, and leaves the kinks pinned as its optimality condition weighs them. Only a
 * player with one coordinate between bounds may have rho = 0, and then needs a typical `length`.
 */
export function descend(problem: Subproblem, length = 0): Outcome {
  const { cost, set, y } = problem;
  cost.kinked?.kinks.release();
  if (problem.size === 1 && set.isBox) {
    y[0] = set.clip(y[0], 0);
    return minimizeScalar(problem, length);
  }
  if (set.isBox || set.restrictions.length > 0) set.project(y, y, problem.rho);
  return cost.kinked ? minimizeKinked(problem) : newton(problem);
}

/** Where the slope is exactly 0, as on a hilltop in the middle of a box, looks one short step along each axis for a way down. */
function stepOffHilltop(problem: Subproblem): boolean {
  const { y, trial, slope, set, cost } = problem;
  cost.kinked?.kinks.release();
  const level = problem.evaluate(y) - problem.noise(y);
  const flat = Array.from(slope.keys()).filter((j) => slope[j] === 0);
  return flat.some((j) =>
    [1e-4, -1e-4].some((fraction) => {
      const width = set.upper[j] - set.lower[j];
      trial.set(y);
      trial[j] += fraction * (width < Infinity ? width : Math.abs(y[j]) || 1);
      set.project(trial, trial, problem.rho);
      const lower = problem.evaluate(trial) + problem.noise(trial) < level;
      if (lower) y.set(trial);
      return lower;
    }),
  );
}

/** y⁺ of (3.1), with the center at x, which was the last point evaluated. True if it still is. */
export function minimize(problem: Subproblem): boolean {
  const { x, y, slope, cost, size } = problem;
  if (minimizeInClosedForm(problem, x)) return true;
  let flat = false;
  for (let j = 0; j < size; j++) {
    y[j] = x[j];
    flat ||= slope[j] === 0;
  }
  if (flat) stepOffHilltop(problem);
  if (descend(problem) !== 'away') return false;
  // There is no minimizer, so a gradient step shows the way without overflowing.
  cost.kinked?.kinks.release();
  problem.evaluate(x);
  problem.set.minimizeSeparable(problem.rho, slope, x, y);
  cost.kinked?.kinks.pin();
  return true;
}
