import { rescale, startScaling, type Scaling } from '../accelerated/scaling';
import { isReweighingDue, reweighPrices, setPriceMetric } from '../coupling/price-metric';
import type { Context } from '../method';
import { uniformScale, type UniformScale } from '../metric/uniform-scale';
import type { Prediction } from '../rounds/prediction';
import { scheduled } from '../settings';
import type { CustomMethod } from './interface';

/** The penalty of a method that uses no prediction. It only decides which branches of a kink count as near. */
const DEFAULT_RHO = 0.1;
/** A diagonal metric is fixed after this many changes, so that a method's proof of convergence can start there. */
const MOST_RESCALINGS = 20;

/** The metric that is kept for a method on the public interface, and the penalty that goes with it. */
export type Metric = UniformScale | Scaling;

type MetricChoice = Pick<CustomMethod, 'scaling' | 'rho' | 'priceWeight'>;

export function startMetric(context: Context, method: MetricChoice, first: Prediction): Metric {
  const scale = method.scaling === 'diagonal' ? startScaling(context.workspace, first) : uniformScale(context, first);
  settle(context, method, scale, first.point, 0);
  return scale;
}

/** Prepares the iteration after this one. */
export function adaptMetric(
  context: Context,
  method: MetricChoice,
  scale: Metric,
  prediction: Prediction,
  iteration: number,
): void {
  const { workspace, coupling } = context;
  if ('rescalings' in scale && prediction.probed && scale.rescalings < MOST_RESCALINGS)
    rescale(workspace, scale, prediction);
  if (coupling.priced && !method.priceWeight && isReweighingDue(iteration))
    reweighPrices(workspace, scale.prices, prediction.point, scale.metric);
  settle(context, method, scale, prediction.point, iteration + 1);
}

/** The user's ρ as a multiple of the metric. It is given in the game's own units, unless the metric is diagonal. */
export function givenRho({ settings: { rho } }: Context, scale: Metric, iteration: number): number | undefined {
  return rho === undefined ? undefined : scheduled(rho, iteration) / unitOf(scale);
}

export function unitOf(scale: Metric): number {
  return 'unit' in scale ? scale.unit : 1;
}

/** The penalty of an iteration's prediction, as a multiple of the metric. */
export function penalty(context: Context, method: MetricChoice, scale: Metric, iteration: number): number {
  return givenRho(context, scale, iteration) ?? method.rho ?? DEFAULT_RHO;
}

function settle(context: Context, method: MetricChoice, scale: Metric, point: Float64Array, iteration: number): void {
  const { workspace } = context;
  const { metric, rho } = scale;
  if (method.priceWeight) setPriceMetric(workspace, point, method.priceWeight, metric);
  const factor = penalty(context, method, scale, iteration);
  for (let j = 0; j < workspace.dimension; j++) rho[j] = factor * metric[j];
  // A price's cost is linear, so only its penalty keeps its prediction from running off.
  workspace.prices(rho).set(workspace.prices(metric));
}
