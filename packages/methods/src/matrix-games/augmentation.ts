/*
 * Primal-dual steps must be short enough for the moves of the leader that the follower feels most, though the error that
 * lasts lies along those that it hardly feels. So the leader's (3.1) gets a penalty on how unevenly its move changes the
 * follower's marginal costs, as in the alternating direction method of multipliers. Both steps can then be longer.
 */
import { dot, widenedSupport } from '@kyfan/numerics';
import type { Sample } from '../accelerated/mixer';
import type { Side } from './sides';

/** How many times as long the steps are. The leader takes as many steps of its own in a round. */
const STRETCH = 7;
/** The leader solves its subproblem roughly, and may overshoot by a quarter. The follower's step leaves room for that. */
const ROOM = 0.79;
/** Until so many iterations the supports change too fast. */
const SETTLING = 50;
/**
 * The penalty covers the follower's strategies in use, and this margin of others, as a part of those. It is twice the
 * `least` after `halfway` iterations.
 */
const MARGIN = { least: 0.01, halfway: 500 };
/** The margin is multiplied by a caution, which changes by these factors. Beyond the `most`, the steps are plain for good. */
const CAUTION = { unstable: 3, stable: 0.5, most: 30 };

export interface Augmenting {
  /** 1 for each of the follower's strategies that the penalty covers, and 0 for the rest of a profile. */
  covered: Float64Array;
  /** How many times as long both steps are, and what part of its step the follower takes. */
  stretch: number;
  room: number;
  /** The largest curvature of the leader's subproblem, over its ρ. */
  condition: number;
}

/** For an epoch from `anchor`, unless its steps are to be plain. They are stable while the follower keeps to those covered. */
export function augmenting(
  follower: Side,
  anchor: Sample,
  iterations: number,
  caution: number,
): Augmenting | undefined {
  if (iterations < SETTLING || caution > CAUTION.most) return undefined;
  const margin = Math.min(1, caution * MARGIN.least * (1 + MARGIN.halfway / iterations));
  const covered = new Float64Array(anchor.point.length);
  follower.of(covered).set(widenedSupport(follower.of(anchor.point), follower.of(anchor.marginal), margin));
  // The steps suit the norm on the supports, and the margin adds to that.
  return { covered, stretch: STRETCH / Math.sqrt(1 + margin), room: ROOM, condition: 1 + STRETCH ** 2 };
}

/** The caution after an augmented epoch. With a leader who ignores the penalty, it soon passes the most. */
export function cautionAfter(caution: number, wasStable: boolean): number {
  return Math.max(1, caution * (wasStable ? CAUTION.stable : CAUTION.unstable));
}

/** Σ (Δ − Δ̄)² over the covered strategies, for Δ = b − a and its mean Δ̄ over them. */
export function unevenness(covered: Float64Array, a: Float64Array, b: Float64Array): number {
  const level = (dot(covered, b) - dot(covered, a)) / dot(covered, covered);
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += covered[j] * (b[j] - a[j] - level) ** 2;
  return sum;
}
