import { Evidence, Runaway, UNANSWERED } from '@kyfan/game';
import type { Certificate } from './certificate';
import type { Context } from '../method';

/** A coordinate that has grown by this factor may be on a flight to infinity, where its cost scale allows any gain. */
const GROWTH = 1e4;
/** The gain is then held against this part of the cost scale that the coordinate had at first. */
const OF_FIRST_SCALE = 1e-6;

/** What a profile tells of each coordinate. */
export interface Scales {
  size: Float64Array;
  /** Its cost scale, in its player's own units. */
  scale: Float64Array;
}

/** How a player's gain compares with what the tolerance allows. It passes if `excess` is at most 1. */
export interface Excess {
  player: number;
  excess: number;
  /** The excess over the player's cost scale alone. */
  overScale: number;
  /** The coordinate whose growth sets the excess, if one does. */
  grown?: number;
}

function over(gain: number, allowed: number): number {
  return gain === 0 ? 0 : gain / allowed;
}

/** The players whose gain is too large, worst first. `curvature` is that of each coordinate. */
export function excessGains(
  { workspace, settings: { tol } }: Context,
  certificate: Certificate,
  [here, first]: Scales[],
  curvature: Float64Array,
): Excess[] {
  const found: Excess[] = [];
  workspace.game.players.forEach(({ offset, lower: { length } }, player) => {
    const [gain, relative] = [certificate.gain[player], certificate.relativeGain[player]];
    let sum = 0;
    let least = Infinity;
    let flat = 0;
    let overFirst = 0;
    let grown: number | undefined;
    for (let j = offset; j < offset + length; j++) {
      const scale = here.scale[j];
      sum += scale;
      least = Math.min(least, scale || least);
      if (curvature[j] === 0 && workspace.upper[j] - workspace.lower[j] === Infinity) flat += scale;
      const hasGrown = here.size[j] > GROWTH * Math.max(1, first.size[j]);
      if (!hasGrown || first.scale[j] === 0 || workspace.upper[j] - workspace.lower[j] < Infinity) continue;
      // Far enough out, rounding hides any gain.
      const excess = Math.max(gain, Number.EPSILON ** 2 * scale) / (Math.max(OF_FIRST_SCALE, tol) * first.scale[j]);
      if (excess > overFirst) [overFirst, grown] = [excess, j];
    }

    let overScale = over(gain, tol * sum);
    if (relative === UNANSWERED) {
      // Nothing tells which coordinates the gain comes from, unless convexity leaves each to the residual.
      if (certificate.evidence[player] !== Evidence.proved) overScale = over(gain, tol * Math.min(least, sum));
      // Only a cost that is linear along an open ray can owe its fall to the others' errors.
      if (certificate.runaway[player] !== Runaway.none) overScale = gain > 0 ? over(gain, tol * flat) : Infinity;
    }
    const excess = Number.isNaN(gain) ? Infinity : Math.max(overScale, relative / tol, overFirst);
    if (excess > 1) found.push({ player, excess, overScale, ...(excess === overFirst && { grown }) });
  });
  return found.sort((a, b) => b.excess - a.excess || 0);
}
