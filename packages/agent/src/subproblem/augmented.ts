/*
 * (3.1) with an `Augmentation`, for a cost that is linear in the player's strategy and in its inputs. Its Hessian is
 * ρI + BWBᵀ, which is dense. So it is solved by Chebyshev's iteration with projections, at two products a step. While
 * the support stays the same, √condition steps leave about a quarter of the way to the minimum.
 */
import type { LinearMap } from '@kyfan/numerics';
import type { Subproblem } from './subproblem';
import { workingBlock } from './working-block';

/** A player's part of the question's fields of these names. */
export interface Augmentation {
  origin: Float64Array;
  penalty: Float64Array;
  condition: number;
}

/** No question can make a player take more steps than this. */
const MOST_STEPS = 64;

let kept = new Float64Array(0);

/** Whether the player's strategy is one mix, with one ρ. No other heeds an augmentation. */
export function isEvenMix({ set, rho, size }: Subproblem): boolean {
  let isEven = set.simplices[0]?.size === size && !set.restrictions.length;
  for (let j = 1; j < size; j++) isEven &&= rho[j] === rho[0];
  return isEven;
}

/** Leaves y⁺ in `problem.y`. The last point evaluated was x, and `mixed` is B. */
export function minimizeAugmented(problem: Subproblem, mixed: LinearMap, augmentation: Augmentation): void {
  const { set, slope, x, y, trial, size } = problem;
  const { origin, penalty, condition } = augmentation;
  const rho = problem.rho[0];
  // Against ρ, the curvature lies within `radius` of `middle`.
  const [middle, radius] = [(condition + 1) / 2, (condition - 1) / 2];
  for (let j = 0; j < size; j++) trial[j] = origin[j] - (slope[j] / rho + origin[j] - x[j]) / middle;
  set.project(trial, y, problem.rho);

  // The later steps keep to the strategies that are in play by now.
  for (let j = 0; j < size; j++) trial[j] = y[j] + Math.abs(origin[j]);
  const { rows, columns, map, simplex } = workingBlock(mixed, trial, penalty, slope);
  if (kept.length < 6 * size + 2 * penalty.length) kept = new Float64Array(6 * size + 2 * penalty.length);
  const [start, target, mix, before, move, force] = [0, 1, 2, 3, 4, 5].map((k) =>
    kept.subarray(k * size, k * size + rows.length),
  );
  const [weights, change] = [0, 1].map((k) => kept.subarray(6 * size + k * columns.length).subarray(0, columns.length));
  for (let i = 0; i < rows.length; i++) {
    const j = rows[i];
    start[i] = before[i] = origin[j];
    mix[i] = y[j];
    target[i] = trial[j] === 0 ? -Infinity : x[j] - slope[j] / rho;
  }
  for (let k = 0; k < columns.length; k++) weights[k] = penalty[columns[k]] / rho;

  const steps = Math.min(MOST_STEPS, Math.round(Math.sqrt(condition)));
  for (let k = 1, length = 2 / middle; k < steps; k++) {
    for (let i = 0; i < mix.length; i++) move[i] = mix[i] - start[i];
    map.transposeTimes(move, change, 'coarse');
    weigh(change, weights);
    map.times(change, force, 'coarse');
    length = 1 / (middle - (radius * radius * length) / 4);
    const momentum = middle * length - 1;
    for (let i = 0; i < mix.length; i++) {
      const at = mix[i];
      mix[i] = at + momentum * (at - before[i]) + length * (target[i] - at - force[i]);
      before[i] = at;
    }
    simplex.project(mix, mix);
  }
  for (let i = 0; i < rows.length; i++) y[rows[i]] = mix[i];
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
