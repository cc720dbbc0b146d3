import type { Simplex } from './convex-set';

let candidates = new Float64Array(0);

/**
 * `projectSimplex` for a sum of 1 and a metric that weighs all coordinates alike: xⱼ = max(0, uⱼ − θ). Each pass then
 * reads one compact array, which is several times faster. θ is held as top + level − lift: a common offset cancels
 * first, and each pass counts from the last one's θ, so that it adds up small numbers only.
 */
export function projectEvenSimplex({ start, size }: Simplex, u: Float64Array, x: Float64Array, free: Uint8Array): void {
  if (candidates.length < size) candidates = new Float64Array(size);
  const kept = candidates;
  const end = start + size;

  let largest = start;
  let top = -Infinity;
  for (let j = start; j < end; j++) if (u[j] > top) top = u[(largest = j)];

  // No coordinate exceeds 1, so none that is further than that below the largest is in the support.
  let count = 0;
  let sum = 0;
  for (let j = start; j < end; j++) {
    const value = u[j] - top;
    if (value < -1.001) continue;
    kept[count++] = value;
    sum += value;
  }

  let level = 0;
  let mass = 1 - sum;
  let lift = mass / count;
  let margin = 0;
  for (let before = 0; count !== before;) {
    before = count;
    // A coordinate that is 0 to rounding stays, or rounding alone would switch it on and off.
    margin = (4 * Number.EPSILON * mass) / count;
    const next = level - lift;
    const least = level - next - lift - margin;
    level = next;
    count = sum = 0;
    mass = 1;
    for (let k = 0; k < before; k++) {
      const value = kept[k];
      const stays = 1 - +(value - level < least);
      const height = stays * (value - level);
      kept[count] = value;
      count += stays;
      sum += height;
      mass += Math.abs(height);
    }
    lift = (1 - sum) / count;
  }

  sum = 0;
  for (let j = start; j < end; j++) {
    let height = u[j] - top - level + lift;
    if (Math.abs(height) <= margin && height < 0) height = 0;
    // Math.max would branch on every entry.
    const share = height === -Infinity ? 0 : (height + Math.abs(height)) / 2;
    u[j] = height;
    x[j] = share;
    free[j] = 1 - +(height < 0);
    sum += share;
  }
  u[largest] = x[largest] = 1 - (sum - x[largest]);
}
