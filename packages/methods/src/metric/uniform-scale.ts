import { maxNorm } from '@kyfan/numerics';
import type { Prediction } from '../rounds/prediction';
import type { Context, MethodState } from '../method';
import { distance } from './norms';
import { isReweighingDue, reweighPrices, setPriceMetric, type PriceWeight } from '../coupling/price-metric';
import { scheduled } from '../settings';

/** ρ as a part of ‖O‖, the strength of the players' effects on each other. */
const RHO_SHARE = 0.1;
/** The estimate of ‖O‖ stays within this factor of the game's scale, so ρ is bounded away from 0 and ∞. */
const DRIFT = 1e6;

/** The geometry of the paper and the baselines: the Euclidean norm on profiles, and one ρ for all players. */
export interface UniformScale extends MethodState {
  /** A typical second derivative. The metric is this on every coordinate, which cancels out of the iterates. */
  unit: number;
  metric: Float64Array;
  /** The estimate of ‖O‖. */
  interaction: number;
  /** ρ. */
  regularization: number;
  prices: PriceWeight;
}

export function uniformScale(context: Context, first: Prediction): UniformScale {
  const { workspace } = context;
  const interaction = maxNorm(first.scalings.coupling);
  const slope = maxNorm(first.reply.marginal) / Math.max(1, maxNorm(first.point));
  const unit = interaction + maxNorm(first.scalings.curvature) || slope || 1;
  const scale: UniformScale = {
    unit,
    metric: workspace.newPoint().fill(unit),
    interaction: interaction || unit,
    regularization: 0,
    prices: { weight: 1, mark: first.point.slice() },
    rho: workspace.newPoint(),
    length: workspace.newProfile().fill(1),
  };
  setPriceMetric(workspace, first.point, 1, scale.metric);
  setRho(context, scale, 0);
  return scale;
}

/** Adapts ρ to what this iteration's round revealed of ‖O‖, and now and then the prices' weight. */
export function adaptScale(context: Context, scale: UniformScale, prediction: Prediction, iteration: number): void {
  const { workspace, coupling } = context;
  const moved = distance(workspace.profile(prediction.point), prediction.yPlus, scale.metric) / Math.sqrt(scale.unit);
  const seen = prediction.interaction / moved;
  if (seen > 0 && seen < Infinity) {
    const estimate = Math.max(seen, 0.9 * scale.interaction + 0.1 * seen);
    scale.interaction = Math.min(scale.unit * DRIFT, Math.max(scale.unit / DRIFT, estimate));
  }
  if (coupling.priced && isReweighingDue(iteration))
    reweighPrices(workspace, scale.prices, prediction.point, scale.metric);
  setRho(context, scale, iteration + 1);
}

function setRho({ settings }: Context, scale: UniformScale, iteration: number): void {
  const rho = settings.rho === undefined ? RHO_SHARE * scale.interaction : scheduled(settings.rho, iteration);
  scale.regularization = rho;
  for (let j = 0; j < scale.rho.length; j++) scale.rho[j] = rho * (scale.metric[j] / scale.unit);
}
