/*
 * A cost such as 1000·(Σx − 5)² + Σx² is stiff: it curves far more along one direction than along the others. Its
 * curvatures, which are the Hessian's diagonal, show neither: steps in their metric overshoot along that direction, and
 * creep along the rest.
 */
import type { Prediction } from '../rounds/prediction';
import type { Workspace } from '../workspace';

/** A first ceiling is worth setting once it is this many times below the curvatures, and a later one below the last. */
const DROP = { first: 10, later: 4 };
/** Steps overshoot by more than they mend where the curvature is this many times the diagonal's. */
const OVERSHOOT = 2;
/** Along a direction without any curvature, one step still moves a variable by no more than this many times its size. */
export const STRIDE = 3;
/** Below this part of the curvatures, what a prediction shows is rounding. */
const LEAST = 1e-12;

interface Measures {
  /** Left out of the marginal costs, since the correction knows them. */
  pulls: Float64Array;
  /** The metric's lengths ℓ. */
  length: Float64Array;
}

/** The entries, none above its coordinate's ceiling. */
export function capped(entries: Float64Array, ceiling?: Float64Array): Float64Array {
  return ceiling ? entries.map((entry, j) => (entry > ceiling[j] ? ceiling[j] : entry)) : entries;
}

/**
 * For each coordinate, the curvature that its variable met on the way from x to y⁺, where that is well below the
 * curvatures under the present `ceiling`. Undefined unless some variable's is far below, or is the first to be above.
 */
export function lowerCeiling(
  workspace: Workspace,
  prediction: Prediction,
  measures: Measures,
  isQuadratic: boolean,
  ceiling?: Float64Array,
): Float64Array | undefined {
  const lower = ceiling?.slice() ?? workspace.newPoint().fill(Infinity);
  let isDue = false;
  workspace.forEachVariable((from, to) => {
    // The change in a single marginal cost, over its own move, can be anything when other variables move too. It is
    // heeded only in a curved game, where it may be the one sign of a steep penalty that has switched off.
    if (to - from === 1 && !prediction.curved) return;
    const { met, assumed, least } = curvaturesAlong(prediction, measures, from, to, ceiling);
    const most = Math.max(met, least);
    if (most < assumed / 2) lower.fill(most, from, to);
    isDue ||= most < assumed / (ceiling ? DROP.later : DROP.first);
    // Unless the game is quadratic, the diagonal itself may have risen on the way.
    isDue ||= !ceiling && isQuadratic && assumed > 0 && met > OVERSHOOT * assumed;
  });
  return isDue ? lower : undefined;
}

/**
 * The mean curvature of some coordinates along x − y⁺: as their marginal costs show it, as the diagonal has it, and the
 * least that may be assumed. That is no less than the coupling, which must still hold the player's steps back.
 */
function curvaturesAlong(
  { point, yPlus, marginal, reply: { subgradient }, scalings: { curvature, coupling } }: Prediction,
  { pulls, length }: Measures,
  from: number,
  to: number,
  ceiling?: Float64Array,
): Record<'met' | 'assumed' | 'least', number> {
  let [change, diagonal, square, slope, size, coupled] = [0, 0, 0, 0, 0, 0];
  for (let j = from; j < to; j++) {
    const e = point[j] - yPlus[j];
    change += (marginal[j] - subgradient[j] - pulls[j]) * e;
    diagonal += Math.min(Math.abs(curvature[j]), ceiling ? ceiling[j] : Infinity) * e * e;
    square += e * e;
    slope += Math.abs(subgradient[j]);
    size += Math.max(1, Math.abs(point[j]));
    coupled += coupling[j] / length[j] / (to - from);
  }
  const assumed = diagonal / square;
  return {
    met: Math.abs(change) / square,
    assumed,
    least: Math.max(slope / (STRIDE * size), LEAST * assumed, coupled),
  };
}
