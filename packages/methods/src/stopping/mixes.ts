import type { Simplex } from '@kyfan/numerics';

/** The residual's arrays of these names, over the whole profile. */
type Arrays<Name extends string> = Record<Name, Float64Array>;

/**
 * Sets the `terms` of a mixed strategy, and centres its `slope`. Only the differences between its marginal costs count, so
 * their common level is no term, but for its rounding. Each strategy is compared with those in use, whose terms count by
 * their probabilities.
 */
export function addUpMix(
  { start, size }: Simplex,
  point: Float64Array,
  { magnitude, tilt, slope, terms }: Arrays<'magnitude' | 'tilt' | 'slope' | 'terms'>,
  tol: number,
): void {
  const end = start + size;
  let level = 0;
  for (let j = start; j < end; j++) level += point[j] * slope[j];
  let inUse = Math.abs(level) * Math.min(1, (16 * Number.EPSILON) / tol);
  for (let j = start; j < end; j++) {
    slope[j] -= level;
    terms[j] = magnitude[j] + Math.abs(tilt[j]) + Math.abs(slope[j]);
    inUse += point[j] * terms[j];
  }
  for (let j = start; j < end; j++) terms[j] += inUse;
}

/** A tiny probability of a ruinous strategy still costs much, so its `distance` is at least what its move would save. */
export function addRuinousStrategies(
  { start, size }: Simplex,
  point: Float64Array,
  { slope, terms, moved, distance }: Arrays<'slope' | 'terms' | 'moved' | 'distance'>,
): void {
  let inUse = 0;
  for (let j = start; j < start + size; j++) inUse += point[j] * terms[j];
  for (let j = start; j < start + size; j++) {
    const saved = slope[j] * (point[j] - moved[j]);
    if (slope[j] > 0 && saved > 0) distance[j] = Math.max(distance[j], Math.min(1, saved / inUse));
  }
}

/** A strategy's cost scale is its terms times its probability. One without terms borrows the least of the others'. */
export function setMixScales(
  { start, size }: Simplex,
  point: Float64Array,
  { terms, scales }: Arrays<'terms' | 'scales'>,
): void {
  const least = terms.subarray(start, start + size).reduce((least, term) => Math.min(least, term || least), Infinity);
  for (let j = start; j < start + size; j++) scales[j] = point[j] * (terms[j] || (least < Infinity ? least : 0));
}
