import type { Answers } from '../custom/interface';
import { distance } from '../metric/norms';

export type Sample = Pick<Answers, 'point' | 'field'>;

/** The local Lipschitz constant ‖F(a) − F(b)‖/‖a − b‖ in the metric, and 0 if a = b. */
export function steepness(a: Sample, b: Sample, metric: Float64Array): number {
  const moved = distance(a.point, b.point, metric);
  let square = 0;
  for (let j = 0; j < metric.length; j++) square += (a.field[j] - b.field[j]) ** 2 / metric[j];
  return moved === 0 ? 0 : Math.sqrt(square) / moved;
}
