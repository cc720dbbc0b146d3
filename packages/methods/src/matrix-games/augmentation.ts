/*
 * Primal-dual steps must be short enough for the moves of the leader that the follower feels most, though the error that
 * lasts lies along those that it hardly feels. So the leader's (3.1) gets a penalty on how unevenly its move changes the
 * follower's marginal costs, as in the alternating direction method of multipliers. Both steps can then be longer.
 */
import { dot } from '@kyfan/numerics';
import type { Sample } from '../accelerated/mixer';
import type { Side } from './sides';

/** How many times as long the steps are. The leader's work in a round grows about as much. */
export const STRETCH = 4;
/** The largest curvature of the leader's subproblem, over its ρ. */
export const CONDITION = 1 + STRETCH ** 2;
/** The leader solves it only roughly, and may overshoot by about a quarter. The follower's step leaves room for that. */
export const ROOM = 0.79;

/**
 * 1 for each of the follower's strategies that the penalty covers, and 0 for the rest of a profile. They are those in use,
 * and the best of the others, `margin` times as many. The steps are stable while the follower keeps to them.
 */
export function coveredStrategies(follower: Side, { point, marginal }: Sample, margin: number): Float64Array {
  const [mix, costs] = [follower.of(point), follower.of(marginal)];
  const unused = costs.filter((_, j) => !(mix[j] > 0)).sort();
  const worst = unused[Math.ceil(margin * (mix.length - unused.length))] ?? Infinity;
  const covered = new Float64Array(point.length);
  follower.of(covered).set(costs.map((cost, j) => +(mix[j] > 0 || cost <= worst)));
  return covered;
}

/** Σ (Δ − Δ̄)² over the covered strategies, for Δ = b − a and its mean Δ̄ over them. */
export function unevenness(covered: Float64Array, a: Float64Array, b: Float64Array): number {
  const level = (dot(covered, b) - dot(covered, a)) / dot(covered, covered);
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += covered[j] * (b[j] - a[j] - level) ** 2;
  return sum;
}
