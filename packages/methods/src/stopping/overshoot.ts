import type { Prediction } from '../rounds/prediction';
import type { Memory } from '../rounds/predictor';
import type { Workspace } from '../workspace';

/** By this factor a cost has to outgrow what its derivatives foretold. */
const ORDERS = 1e3;

/**
 * Whether the step d to a probed prediction's point has driven a player up a wall of its own cost, as exp(50·u) has one.
 * Its slope and its curvature along d are then both orders of magnitude above all that the last point's terms foretold.
 */
export function climbsWall({ game }: Workspace, { defined, marginal, measured }: Memory, now: Prediction): boolean {
  return game.players.some(({ offset, lower: { length } }) => {
    let foretold = 0;
    let rise = 0;
    let bend = 0;
    for (let j = offset; j < offset + length; j++) {
      const d = now.point[j] - defined[j];
      const terms = Math.abs(marginal[j]) + measured.magnitude[j] + Math.abs(measured.curvature[j] * d);
      foretold += (terms + Math.abs(now.asked.tilt[j])) * Math.abs(d);
      rise += now.marginal[j] * d;
      bend += now.scalings.curvature[j] * d * d;
    }
    // High on the wall the curvature overflows, and is not reported.
    return foretold > 0 && (Math.min(rise, bend) > ORDERS * foretold || rise > 1e50 * foretold);
  });
}
