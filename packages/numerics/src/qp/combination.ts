import type { Gathered } from '../sparse/scatter';

/** A weighted sum of rows, with its entries written out. It was made to stand for `row`, whose weight is 1. */
export interface Combination {
  row: number;
  weights: Gathered;
  entries: Gathered;
}

/** The same sum of numbers that go by row, or 0 if that is within their rounding. */
export function combined({ weights }: Combination, byRow: Float64Array, rounding?: Float64Array): number {
  const { index, value } = weights;
  let [sum, noise] = [0, 0];
  for (let k = 0; k < index.length; k++) {
    const term = value[k] * byRow[index[k]];
    sum += term;
    if (rounding && term !== 0) noise += Math.abs(value[k]) * rounding[index[k]];
  }
  return Math.abs(sum) > noise ? sum : 0;
}
