import type { DenseBlock } from '@kyfan/game';
import { decimalGrid, type Simplex } from '@kyfan/numerics';

/** The most rows that a column's median is taken over. */
const SAMPLE = 31;

export interface Centred {
  /** The matrix as given, if nothing was taken out. */
  matrix: DenseBlock;
  /** All that was taken out of each column, counted once for each simplex. */
  shift: Float64Array;
}

/**
 * Takes a constant out of each column, over the rows of each simplex. That changes no choice, and keeps payoffs such as
 * 1e9 + small accurate. The constant is a median: it leaves a sparse column sparse, and one huge penalty cannot move it.
 */
export function centred(given: DenseBlock, simplices: Simplex[]): Centred {
  const { columns } = given;
  let { entries } = given;
  const shift = new Float64Array(columns);
  for (const { start, size } of simplices) {
    const sample = new Float64Array(Math.min(size, SAMPLE));
    const count = sample.length;
    const medians = shift.map((_, j) => {
      for (let k = 0; k < count; k++) sample[k] = entries[(start + Math.floor((k * size) / count)) * columns + j];
      sample.sort();
      return sample[(count - 1) >> 1] / 2 + sample[count >> 1] / 2;
    });
    if (medians.every((median) => median === 0)) continue;
    if (entries === given.entries) entries = entries.slice();
    subtract(medians, entries.subarray(start * columns, (start + size) * columns));
    for (let j = 0; j < columns; j++) shift[j] += medians[j];
  }
  return { matrix: { ...given, entries }, shift };
}

/** Decimals are subtracted as decimals: 0.3 − 0.1 is then 0.2, which a linear map can still hold as an integer. */
function subtract(medians: Float64Array, rows: Float64Array): void {
  const scale = decimalGrid(rows)?.scale;
  // The mean of two middle entries may end on a half.
  const halves = scale ? 2 * scale : 0;
  for (let at = 0; at < rows.length;) {
    for (let j = 0; j < medians.length; j++, at++) {
      const difference = rows[at] - medians[j];
      rows[at] = halves ? Math.floor(difference * halves + 0.5) / halves : difference;
    }
  }
}
