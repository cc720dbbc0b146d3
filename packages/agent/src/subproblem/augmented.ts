/*
 * (3.1) with an `Augmentation`, for a cost that is linear in the player's strategy and in its inputs. Its Hessian is
 * ρI + BWBᵀ, which is dense. So it is solved by Chebyshev's iteration with projections, at two products a step. While
 * the support stays the same, √condition steps leave about a quarter of the way to the minimum.
 */
import { type LinearMap } from '@kyfan/numerics';
import type { Subproblem } from './subproblem';

/** A player's part of the question's fields of these names. */
export interface Augmentation {
  origin: Float64Array;
  penalty: Float64Array;
  condition: number;
}

/** No question can make a player take more steps than this. */
const MOST_STEPS = 64;

let kept = new Float64Array(0);

/** Leaves y⁺ in `problem.y`. The last point evaluated was x, and `mixed` is B. */
export function minimizeAugmented(problem: Subproblem, mixed: LinearMap, augmentation: Augmentation): void {
  const { set, rho, slope, x, y, trial, size } = problem;
  const { origin, penalty, condition } = augmentation;
  if (kept.length < 3 * size + penalty.length) kept = new Float64Array(3 * size + penalty.length);
  const [move, before, force] = [0, 1, 2].map((k) => kept.subarray(k * size, (k + 1) * size).fill(0));
  const change = kept.subarray(3 * size, 3 * size + penalty.length);
  // Against ρ, the curvature lies within `radius` of `middle`.
  const [middle, radius] = [(condition + 1) / 2, (condition - 1) / 2];
  const steps = Math.min(MOST_STEPS, Math.round(Math.sqrt(condition)));
  y.set(origin);
  for (let k = 0, length = 1 / middle, momentum = 0; k < steps; k++) {
    if (k > 0) {
      for (let j = 0; j < size; j++) move[j] = y[j] - origin[j];
      mixed.transposeTimes(move, change, 'coarse');
      weigh(change, penalty);
      mixed.times(change, force, 'coarse');
      const last = k === 1 ? 2 * length : length;
      length = 1 / (middle - (radius * radius * last) / 4);
      momentum = middle * length - 1;
    }
    for (let j = 0; j < size; j++) {
      const at = y[j];
      trial[j] = at + momentum * (at - before[j]) - length * ((slope[j] + force[j]) / rho[j] + at - x[j]);
    }
    before.set(y);
    set.project(trial, y, rho);
  }
}

/** Replaces c by the derivative of ½ Σ wₖ(cₖ − c̄)², where c̄ is the weighted mean. */
function weigh(c: Float64Array, w: Float64Array): void {
  let total = 0;
  let sum = 0;
  for (let k = 0; k < w.length; k++) {
    total += w[k];
    sum += w[k] * c[k];
  }
  const mean = total && sum / total;
  for (let k = 0; k < w.length; k++) c[k] = w[k] * (c[k] - mean);
}
