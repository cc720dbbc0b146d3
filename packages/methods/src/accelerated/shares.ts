import type { RankOneTerm } from '@kyfan/numerics';
import type { Prediction } from '../rounds/prediction';
import type { Reads } from '../rounds/reads';

/** The inverse of a smaller slope might overflow. */
export const LEAST_SLOPE = 1e-200;
/** With fewer coordinates the diagonal is off by a factor of 2 at most, which extrapolation mends for less. */
const FEWEST = 3;
/** Each round the earlier fits keep this part of their weight, and no fit is taken to be nearer than this to exact. */
const FIT = { kept: 0.9, best: 1e-3 };

/** A player's part of one of the aggregates that are read, and where that begins among the aggregate's coordinates. */
interface Share {
  aggregate: number;
  from: number;
  index: Int32Array;
}

/** What the rank-one terms within the players' own Hessians are fitted into. */
export interface OwnBlocks {
  /** The curvatures, less the terms' parts of them. */
  diagonal: Float64Array;
  /** What the terms say that the move x − y⁺ does to a player's own marginal costs, beyond their curvatures. */
  pulls: Float64Array;
  /** The factors' parts of the curvatures. */
  taken: Float64Array;
}

/** For each share: the slope of the player's marginal costs along it, and the weight of the fits that went into that. */
export type ShareSlopes = Record<'slopes' | 'weights', Float64Array>;

/**
 * A share is a player's part of an aggregate, such as a firm's output from all of its plants. A cost that multiplies it by
 * a price curves along it, and not at all where one plant stands in for another. No diagonal can say that.
 */
export class Shares {
  private readonly list: Share[] = [];

  constructor({ aggregates }: Reads) {
    aggregates.forEach(({ sum, ownRead }, aggregate) => {
      for (let from = 0, to = 1; from < ownRead.length; from = to++) {
        while (to < ownRead.length && ownRead[to] === ownRead[from]) to++;
        if (ownRead[from] < 0 || to - from < FEWEST) continue;
        const index = Int32Array.from({ length: to - from }, (_, p) => sum.index[from + p]);
        this.list.push({ aggregate, from, index });
      }
    });
  }

  newSlopes(): ShareSlopes {
    return { slopes: new Float64Array(this.list.length), weights: new Float64Array(this.list.length) };
  }

  /**
   * The rank-one terms that the shares have beyond those of the `wholes`, with slopes that are brought up to date. They are
   * taken out of the `diagonal`, which stays at 0 or more, and add to the `pulls`.
   */
  terms(
    wholes: RankOneTerm[],
    prediction: Prediction,
    { diagonal, pulls }: OwnBlocks,
    known: ShareSlopes,
  ): RankOneTerm[] {
    const { point, yPlus } = prediction;
    return this.list.map(({ aggregate, from, index }, k) => {
      const whole = wholes[aggregate];
      const value = (whole.row.value as Float64Array).subarray(from, from + index.length);
      const moves = value.map((entry, p) => entry * (point[index[p]] - yPlus[index[p]]));
      const move = moves.reduce((sum, part) => sum + part, 0);
      const unitPulls = moves.map((own, p) => value[p] * (move - own));
      refit(known, k, { index, value }, unitPulls, prediction);
      let slope = known.slopes[k] - whole.slope;
      index.forEach((j, p) => value[p] !== 0 && (slope = Math.min(slope, diagonal[j] / value[p] ** 2)));
      if (!(slope > LEAST_SLOPE)) slope = 0;
      for (let p = 0; p < index.length && slope + whole.slope > 0; p++) {
        diagonal[index[p]] -= slope * value[p] ** 2;
        pulls[index[p]] += (slope + whole.slope) * unitPulls[p];
      }
      return { row: { index, value }, slope, target: 0, coupling: false };
    });
  }
}

/**
 * Fits a slope to the changes in a share's marginal costs that their curvatures do not explain. Other terms of the cost
 * disturb that, so the fits of the rounds are averaged, each by the inverse of its variance beside the curvatures then.
 */
function refit(
  { slopes, weights }: ShareSlopes,
  k: number,
  { index, value }: { index: Int32Array; value: Float64Array },
  unitPulls: Float64Array,
  prediction: Prediction,
): void {
  const { curvature } = prediction.scalings;
  let [product, square, total, curvatures, values] = [0, 0, 0, 0, 0];
  index.forEach((j, p) => {
    const change = prediction.pull(j);
    product += unitPulls[p] * change;
    square += unitPulls[p] ** 2;
    total += change ** 2;
    curvatures += Math.abs(curvature[j]);
    values += value[p] ** 2;
  });
  const fitted = product / square;
  const weight = (square * (curvatures / values) ** 2) / Math.max(total - fitted * product, FIT.best * total);
  if (!(Number.isFinite(fitted) && weight > 0 && weight < Infinity)) return;
  weights[k] = FIT.kept * weights[k] + weight;
  slopes[k] += (weight / weights[k]) * (fitted - slopes[k]);
}
