import type { int } from '../../portable';

/**
 * Projects `u[start … end − 1]` onto the unit simplex: xⱼ = max(0, uⱼ − θ), by Michelot's method. Takes θ off `u` too, and
 * marks the support in `free`. Each pass reads only the candidates that are left, which `kept` holds side by side. θ is held
 * as top + level − lift: a common offset cancels first, and each pass counts from the last one's θ, so that it adds up small
 * numbers only.
 */
export function ontoSimplex(
  u: Float64Array,
  x: Float64Array,
  free: Uint8Array,
  kept: Float64Array,
  start: int,
  end: int,
): void {
  let largest = start;
  let top: number = -Infinity;
  for (let j = start; j < end; j++) if (u[j] > top) top = u[(largest = j)];

  // No coordinate exceeds 1, so none that is further than that below the largest is in the support.
  let count = 0;
  let sum: number = 0;
  for (let j = start; j < end; j++) {
    const value = u[j] - top;
    if (value < -1.001) continue;
    kept[count++] = value;
    sum += value;
  }

  let level: number = 0;
  let mass: number = 1 - sum;
  let lift: number = mass / count;
  let margin: number = 0;
  for (let before = 0; count !== before;) {
    before = count;
    // A coordinate that is 0 to rounding stays, or rounding alone would switch it on and off.
    margin = (4 * Number.EPSILON * mass) / count;
    const next = level - lift;
    const least = level - next - lift - margin;
    level = next;
    count = 0;
    sum = 0;
    mass = 1;
    for (let k = 0; k < before; k++) {
      const value = kept[k];
      const stays: int = value - level < least ? 0 : 1;
      const height = (value - level) * stays;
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
    const share: number = height === -Infinity ? 0 : (height + Math.abs(height)) / 2;
    u[j] = height;
    x[j] = share;
    free[j] = height < 0 ? 0 : 1;
    sum += share;
  }
  x[largest] = 1 - (sum - x[largest]);
  u[largest] = x[largest];
}
