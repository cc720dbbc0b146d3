import type { Random } from '@kyfan/numerics';

/** A random number between two bounds. An infinite bound stands `reach` beyond `center`, or beyond the other bound. */
export function sampleBetween(lower: number, upper: number, center: number, reach: number, random: Random): number {
  const inside = Math.min(upper, Math.max(lower, center));
  const from = lower > -Infinity ? lower : inside - reach;
  const to = upper < Infinity ? upper : inside + reach;
  return from + (to - from) * random.uniform();
}
