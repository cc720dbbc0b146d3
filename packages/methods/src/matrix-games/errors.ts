import { dot, maxNorm } from '@kyfan/numerics';
import type { Sample } from '../accelerated/mixer';
import type { Prediction } from '../rounds/prediction';
import type { Residuals } from '../stopping/residual';
import type { Sides } from './sides';

/** How far a sample is from an equilibrium, pure strategy by pure strategy. */
export interface Errors {
  /** By how much each marginal cost is out of balance, and what part of its terms that is. */
  imbalances: Float64Array;
  sizes: Float64Array;
  /** What has to be within the tolerance: the residual, and the gain that a certificate would find. */
  worst: number;
  /** Σe²/Σ|e|, for the sizes e. Errors that are all this large, with the true ones' signs, reach as far along those. */
  level: number;
}

/** `prediction` lends its scalings. */
export function errorsAt(sides: Sides, residuals: Residuals, prediction: Prediction, sample: Sample): Errors {
  const { point, marginal } = sample;
  const residual = residuals.worst({ ...prediction, point, reply: { ...prediction.reply, marginal } } as Prediction);
  const imbalances = residuals.imbalances(point);
  const sizes = new Float64Array(point.length);
  let sum = 0;
  for (const side of sides) {
    const [mix, costs, terms, own, out] = [point, marginal, residuals.terms, imbalances, sizes].map((v) => side.of(v));
    const [cost, scale] = [dot(mix, costs), dot(mix, terms)];
    for (let j = 0; j < out.length; j++)
      sum += out[j] = Math.max(Math.abs(own[j]) / terms[j], (cost - costs[j]) / scale) || 0;
  }
  return { imbalances, sizes, worst: Math.max(residual, maxNorm(sizes)), level: sum && dot(sizes, sizes) / sum };
}
