/*
 * A kink, as that of abs(u) at 0, holds its coordinate against a range of prices. In one round such a coordinate looks
 * like any other whose marginal cost is balanced, and the correction would count on it to yield. Over two, it stands out.
 */
import { maxNorm } from '@kyfan/numerics';

/** A prediction stands still if it moves by less than this part of the longest move of any. */
const STILL = 1e-7;
/** Each round in which it does multiplies its firmness by `growth`. One that is about to break loose is thus held lightly. */
const FIRMNESS = { growth: 10, most: 1e5 };

export interface Holds {
  /** The last prediction. */
  at: Float64Array;
  /** For each coordinate, the factor by which the correction shortens its way from there. */
  firmness: Float64Array;
}

/** The holds after one more prediction of the players' coordinates. */
export function nextHolds(last: Holds | undefined, prediction: Float64Array, metric: Float64Array): Holds {
  const at = prediction.slice();
  if (!last) return { at, firmness: at.map(() => 1) };
  const moves = at.map((entry, j) => Math.abs(entry - last.at[j]) * Math.sqrt(metric[j]));
  const still = STILL * maxNorm(moves);
  const firmer = (firmness: number): number => Math.min(FIRMNESS.most, FIRMNESS.growth * firmness);
  return { at, firmness: last.firmness.map((firmness, j) => (moves[j] < still ? firmer(firmness) : 1)) };
}
