/*
 * A penalty such as 1000·max(0, Σx − 5)² is stiff where it is on, and unseen where it is off. A trial that does not see it
 * runs into it, and the next, in a metric that does, is thrown out again. So the metric jumps to and fro.
 */
import type { Prediction } from '../rounds/prediction';

/** A change in an entry of the metric by this factor is a jump. */
const JUMP = 5;
/**
 * The metric swings once it has jumped back this often. Penalties on single coordinates get longer: the curvatures are
 * then the whole Hessian, so the trials are Newton's, and mostly settle within a few which penalties are on.
 */
const REVERSALS = { stiff: 2, separable: 12 };
/** A curvature is exact if it foretells the change in its marginal cost to within this part. */
const EXACT = 0.01;

/** The jumps that the metric has made in a cycle. */
export interface Jumps {
  /** For each coordinate, the lower end of its last jump, or ∞. */
  low: Float64Array;
  /** For each coordinate, 1 if that jump was up, −1 if it was down, and 0 if there has been none. */
  ways: Float64Array;
  /** The changes of the metric in which some entry jumped back. */
  reversals: number;
  /** The jumps up to a curvature that was exact, less the others. */
  exactness: number;
}

export function noJumps(size: number): Jumps {
  const [low, ways] = [new Float64Array(size).fill(Infinity), new Float64Array(size)];
  return { low, ways, reversals: 0, exactness: 0 };
}

/** Notes a change of the metric that a prediction has caused, and says whether the metric swings. */
export function noteJumps(jumps: Jumps, before: Float64Array, after: Float64Array, prediction: Prediction): boolean {
  const { point, yPlus } = prediction;
  const { curvature } = prediction.scalings;
  let isBack = false;
  for (let j = 0; j < curvature.length; j++) {
    const way = Math.sign(after[j] - before[j]);
    // A rise counts only as far as it is the curvature's. The coupling that rises as a road fills is no player's to solve.
    const low = way > 0 ? Math.max(before[j], after[j] - curvature[j]) : after[j];
    if (!(Math.max(before[j], after[j]) > JUMP * low)) continue;
    isBack ||= way === -jumps.ways[j];
    jumps.ways[j] = way;
    jumps.low[j] = low;
    const foretold = curvature[j] * (point[j] - yPlus[j]);
    if (way > 0) jumps.exactness += Math.sign(EXACT * Math.abs(foretold) - Math.abs(prediction.pull(j)));
  }
  jumps.reversals += Number(isBack);
  return jumps.reversals >= (jumps.exactness > 0 ? REVERSALS.separable : REVERSALS.stiff);
}
