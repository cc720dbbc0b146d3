/** Norms in a diagonal metric W: ‖v‖² = Σ Wⱼvⱼ². They propagate NaN. */

export function length(v: Float64Array, metric: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < v.length; j++) sum += metric[j] * v[j] * v[j];
  return Math.sqrt(sum);
}

export function distance(a: Float64Array, b: Float64Array, metric: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += metric[j] * (a[j] - b[j]) * (a[j] - b[j]);
  return Math.sqrt(sum);
}

/** Writes a + share·(b − a), which keeps every entry on which a and b agree. */
export function blend(a: Float64Array, b: Float64Array, share: number, out: Float64Array): void {
  if (share === 1) return out.set(b);
  for (let j = 0; j < a.length; j++) out[j] = a[j] + share * (b[j] - a[j]);
}
