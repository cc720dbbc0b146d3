import type { Arena } from './arena';
import type { Forecast } from './forecast';
import type { MethodState } from './method';
import { setPriceMetric, type PriceWeight } from './price-metric';

/** No entry of the metric leaves this range, so ρ is bounded away from 0 and ∞. */
const RANGE = 1e90;
/** The metric is left alone until some entry is off by this factor. */
const TOLERATED = 2;

/**
 * The diagonal metric W of the accelerated method. It equilibrates the Jacobian in the manner of Ruiz, from the
 * diagonal scalings that the players report: with lengths ℓ = 1/√W, each row of ℓJℓ has a norm near 1. This scales
 * the variables, not the costs, so the normalized equilibrium is the same.
 */
export interface Scaling extends MethodState {
  metric: Float64Array;
  prices: PriceWeight;
}

export function startScaling(arena: Arena, first: Forecast): Scaling {
  const scaling = {
    metric: arena.newPoint(),
    prices: { weight: 1, mark: first.point.slice() },
    rho: arena.newPoint(),
    length: arena.newProfile().fill(1),
  };
  const { curvature, coupling } = first.scalings;
  // The first probe had lengths of 1, which may be far off. Curvature does not depend on them.
  for (let j = 0; j < arena.dimension; j++) scaling.metric[j] = bounded(Math.abs(curvature[j]) || coupling[j]);
  adopt(arena, scaling, first);
  return scaling;
}

/** Takes up the scalings of a probed forecast if they differ enough from the metric, and says whether it did. */
export function rescale(arena: Arena, scaling: Scaling, forecast: Forecast): boolean {
  const { metric, length } = scaling;
  const { curvature, coupling } = forecast.scalings;
  const wanted = (j: number): number => bounded(Math.abs(curvature[j]) + coupling[j] / length[j]);
  const isOff = (j: number): boolean => {
    const ratio = (wanted(j) || flatMetric(forecast, j) || metric[j]) / metric[j];
    return ratio > TOLERATED || ratio < 1 / TOLERATED;
  };
  if (!length.some((_, j) => isOff(j))) return false;
  for (let j = 0; j < arena.dimension; j++) metric[j] = wanted(j);
  adopt(arena, scaling, forecast);
  return true;
}

function adopt(arena: Arena, { metric, length, prices }: Scaling, forecast: Forecast): void {
  for (let j = 0; j < arena.dimension; j++) metric[j] ||= flatMetric(forecast, j);
  for (const { start, size } of arena.simplices) {
    const block = metric.subarray(start, start + size);
    const mean = block.reduce((sum, entry) => sum + entry) / size;
    for (let j = 0; j < size; j++) block[j] = Math.max(block[j], mean / 100);
  }
  for (let j = 0; j < arena.dimension; j++) {
    metric[j] ||= 1 / (length[j] * length[j]);
    length[j] = 1 / Math.sqrt(metric[j]);
  }
  setPriceMetric(arena, forecast.point, prices.weight, metric);
}

/** For a coordinate on which no marginal cost depends: a step along its own moves it by its size. */
function flatMetric({ point, marginal, gy }: Forecast, j: number): number {
  return bounded(Math.max(Math.abs(marginal[j]), Math.abs(gy[j])) / Math.max(1, Math.abs(point[j])));
}

function bounded(entry: number): number {
  return entry && Math.min(RANGE, Math.max(1 / RANGE, entry));
}
