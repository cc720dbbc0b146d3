// The instructions of kinks. Each takes its entry k in `Kinks`, or −1 if it has none. It returns its value, and writes
// its partial derivatives from v[p] on.
import type { Kinks } from './kinks';

/** max(a, b) if `sign` is 1, and min(a, b) if it is −1. */
export function pair(kinks: Kinks, k: number, sign: number, a: number, b: number, v: Float64Array, p: number): number {
  const gap = a === b ? 0 : sign * (a - b);
  const weight = k < 0 ? NaN : kinks.weight[k];
  let share = 0.5 + 0.5 * Math.sign(gap);
  let value = gap >= 0 ? a : gap < 0 ? b : NaN;
  let curvature = 0;
  if (weight === weight) {
    const stiffness = kinks.stiffness[k];
    const pushed = stiffness > 0 ? weight + stiffness * gap : weight;
    share = Math.min(1, Math.max(0, pushed));
    value = share === 1 ? a : share === 0 ? b : b + share * (a - b);
    if (stiffness > 0) value -= (sign * (share - weight) ** 2) / (2 * stiffness);
    if (share === pushed) curvature = sign * stiffness;
  }
  v[p] = share;
  v[p + 1] = 1 - share;
  v[p + 2] = v[p + 4] = curvature;
  v[p + 3] = -curvature;
  if (k >= 0) {
    kinks.share[k] = share;
    kinks.gap[k] = gap;
  }
  return value;
}

/** A norm's term weight·a + ½·stiffness·a², or ½a² if the norm is free. */
export function component(kinks: Kinks, k: number, a: number, v: Float64Array, p: number): number {
  const free = k < 0 || kinks.weight[k] !== kinks.weight[k];
  const weight = free ? 0 : kinks.weight[k];
  const stiffness = (v[p + 2] = free ? 1 : kinks.stiffness[k]);
  v[p] = weight + stiffness * a;
  if (k >= 0) {
    kinks.share[k] = v[p];
    kinks.gap[k] = a;
  }
  return a * (weight + 0.5 * stiffness * a);
}

/** A norm from the sum of its terms, which is its value as long as λ stays inside the ball. */
export function root(kinks: Kinks, k: number, sum: number, v: Float64Array, p: number): number {
  const free = k < 0 || kinks.weight[k] !== kinks.weight[k];
  const stiffness = free ? 1 : kinks.stiffness[k];
  const length = k < 0 ? Math.sqrt(2 * sum) : kinks.lengthOf(kinks.share, k);
  if (!free && (length <= 1 || stiffness === 0)) {
    v[p] = 1;
    v[p + 2] = 0;
    return sum;
  }
  const inverse = (v[p] = length === 0 ? 0 : 1 / length);
  v[p + 2] = -stiffness * inverse * inverse * inverse;
  for (let l = k; k >= 0 && l < kinks.ends[k]; l++) kinks.share[l] *= inverse;
  if (free) return length;
  const weight = kinks.lengthOf(kinks.weight, k);
  return (2 * sum) / (length + weight) - (1 - weight) ** 2 / (2 * stiffness);
}

/** Sets the gaps of a peak, and returns its true value. */
function rank({ entries, ends, gap }: Kinks, k: number, v: Float64Array): number {
  const { sign } = entries[k];
  let best = -Infinity;
  let second = -Infinity;
  for (let l = k; l < ends[k]; l++) {
    const a = sign * v[entries[l].a];
    second = Math.max(second, Math.min(best, a));
    best = Math.max(best, a);
  }
  for (let l = k; l < ends[k]; l++) {
    const a = sign * v[entries[l].a];
    gap[l] = a !== best ? a - best : a === second ? 0 : a - second;
  }
  return sign * best;
}

/** Projects the shares onto the simplex, by Michelot's method: level those that are left, and drop what falls below 0. */
function level(share: Float64Array, start: number, end: number): void {
  let threshold = -Infinity;
  for (let before = Infinity; ;) {
    let count = 0;
    let sum = -1;
    for (let l = start; l < end; l++) {
      if (!(share[l] > threshold)) continue;
      count++;
      sum += share[l];
    }
    if (count >= before) break;
    before = count;
    threshold = sum / count;
  }
  for (let l = start; l < end; l++) share[l] = Math.max(0, share[l] - threshold);
}

/** The value of a whole peak. It comes first, sets the shares, and leaves the derivatives to the two below. */
export function peak(kinks: Kinks, k: number, v: Float64Array): number {
  const { weight, share, gap } = kinks;
  const end = kinks.ends[k];
  const stiffness = kinks.stiffness[k];
  const value = rank(kinks, k, v);
  if (weight[k] !== weight[k]) {
    for (let l = k; l < end; l++) share[l] = gap[l] >= 0 ? 0 : -Infinity;
    level(share, k, end);
    return value;
  }
  for (let l = k; l < end; l++) share[l] = stiffness > 0 ? weight[l] + stiffness * Math.min(0, gap[l]) : weight[l];
  if (stiffness > 0) level(share, k, end);
  let change = 0;
  for (let l = k; l < end; l++) {
    if (share[l] > 0) change += share[l] * Math.min(0, gap[l]);
    if (stiffness > 0) change -= (share[l] - weight[l]) ** 2 / (2 * stiffness);
  }
  return value + kinks.entries[k].sign * change;
}

/** A peak's slope by one branch, and the diagonal part of its Hessian: the stiffness, if the branch has a share. */
export function branch({ entries, share, stiffness }: Kinks, k: number, v: Float64Array, p: number): number {
  v[p] = share[k];
  v[p + 2] = share[k] > 0 ? entries[k].sign * stiffness[k] : 0;
  return 0;
}

/** The rest of that Hessian, by the sum of the branches that have a share: it takes their common move out again. */
export function commonMove({ entries, ends, share, stiffness }: Kinks, k: number, v: Float64Array, p: number): number {
  let count = 0;
  for (let l = k; l < ends[k]; l++) if (share[l] > 0) count++;
  v[p + 2] = (-entries[k].sign * stiffness[k]) / (count || 1);
  return 0;
}
