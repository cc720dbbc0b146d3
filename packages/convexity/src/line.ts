import { dot } from '@kyfan/numerics';
import type { FieldValue } from './costs';

/**
 * A point on the segment from `start` to `start + step` across which a field falls along the segment, if one is found.
 * Each halving keeps the half where it rises least, which closes in on a kink that bends the wrong way.
 */
export function findFall(
  field: (x: Float64Array) => FieldValue,
  start: Float64Array,
  step: Float64Array,
  halvings: number,
): Float64Array | undefined {
  const pointAt = (t: number): Float64Array => start.map((at, j) => at + t * step[j]);
  const extent = step.map(Math.abs);
  const probe = (t: number): { t: number; slope: number; noise: number } => {
    const { vector, sizes, terms } = field(pointAt(t));
    return { t, slope: dot(vector, step), noise: 1e-9 * dot(sizes, extent) + 1e-13 * terms };
  };
  let [a, b] = [probe(0), probe(1)];
  for (let count = 0; Number.isFinite(a.slope + b.slope); count++) {
    if (b.slope - a.slope < -(a.noise + b.noise)) return pointAt((a.t + b.t) / 2);
    if (count === halvings) break;
    const middle = probe((a.t + b.t) / 2);
    if (middle.slope - a.slope < b.slope - middle.slope) b = middle;
    else a = middle;
  }
  return undefined;
}
