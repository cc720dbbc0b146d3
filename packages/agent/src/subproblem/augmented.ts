/*
 * (3.1) with an `Augmentation`, for a cost that is linear in the player's strategy and in its inputs. Its Hessian is
 * ρI + BWBᵀ, which is dense. So it is solved by Chebyshev's iteration with projections, at two products a step. While
 * the support stays the same, √condition steps leave about a quarter of the way to the minimum.
 */
import { axpy, isEven, type LinearMap, pick } from '@kyfan/numerics';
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
  return set.simplices[0]?.size === size && !set.restrictions.length && isEven(rho, 0, size);
}

/** Leaves y⁺ in `problem.y`. The last point evaluated was x, and `mixed` is B. */
export function minimizeAugmented(problem: Subproblem, mixed: LinearMap, augmentation: Augmentation): void {
  const { set, slope, x, y, trial, size } = problem;
  const { origin, penalty, condition } = augmentation;
  const rho = problem.rho[0];
  if (kept.length < 7 * size + 2 * penalty.length) kept = new Float64Array(7 * size + 2 * penalty.length);
  // Without the penalty, the minimum would be the projection of this.
  const free = kept.subarray(0, size);
  free.set(x);
  axpy(-1 / rho, slope, free);
  // Against ρ, the curvature lies within `radius` of `middle`.
  const [middle, radius] = [(condition + 1) / 2, (condition - 1) / 2];
  trial.set(origin);
  advance(trial, y.fill(0), free, y, 0, 1 / middle);
  set.project(trial, y, problem.rho);

  keepToPlay(origin, y, trial, free);
  const { rows, columns, map, simplex } = workingBlock(mixed, trial, penalty, slope);
  let filled = size;
  const room = ({ length }: Int32Array): Float64Array => kept.subarray(filled, (filled += length));
  const [start, before, mix, target] = [origin, origin, y, free].map((whole) => pick(whole, rows, room(rows)));
  const [move, force, change] = [rows, rows, columns].map(room);
  const weights = pick(penalty, columns, room(columns));
  const steps = Math.min(MOST_STEPS, Math.round(Math.sqrt(condition)));
  for (let k = 1, length = 2 / middle; k < steps; k++) {
    move.set(mix);
    axpy(-1, start, move);
    map.transposeTimes(move, change, 'coarse');
    weigh(change, weights, 1 / rho);
    map.times(change, force, 'coarse');
    length = 1 / (middle - (radius * radius * length) / 4);
    advance(mix, before, target, force, middle * length - 1, length);
    simplex.project(mix, mix);
  }
  rows.forEach((j, i) => (y[j] = mix[i]));
}

/** One step, short of its projection. `before` receives the point that it began at. */
function advance(
  mix: Float64Array,
  before: Float64Array,
  target: Float64Array,
  force: Float64Array,
  momentum: number,
  length: number,
): void {
  for (let j = 0; j < mix.length; j++) {
    const at = mix[j];
    mix[j] = at + momentum * (at - before[j]) + length * (target[j] - at - force[j]);
    before[j] = at;
  }
}

/** The steps after the first keep to the strategies that are in play by then. Marks those, and bars the others' `target`. */
function keepToPlay(origin: Float64Array, first: Float64Array, isInPlay: Float64Array, target: Float64Array): void {
  for (let j = 0; j < origin.length; j++) {
    isInPlay[j] = first[j] + Math.abs(origin[j]);
    if (isInPlay[j] === 0) target[j] = -Infinity;
  }
}

/** Replaces c by `factor` times the derivative of ½ Σ wₖ(cₖ − c̄)², where c̄ is the weighted mean. */
function weigh(c: Float64Array, w: Float64Array, factor: number): void {
  let total = 0;
  let sum = 0;
  for (let k = 0; k < w.length; k++) {
    total += w[k];
    sum += w[k] * c[k];
  }
  const mean = total && sum / total;
  for (let k = 0; k < w.length; k++) c[k] = factor * w[k] * (c[k] - mean);
}
