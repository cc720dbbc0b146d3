import type { DenseBlock } from '@kyfan/game';
import type { Simplex } from '@kyfan/numerics';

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
    for (let i = start; i < start + size; i++) for (let j = 0; j < columns; j++) entries[i * columns + j] -= medians[j];
    for (let j = 0; j < columns; j++) shift[j] += medians[j];
  }
  return { matrix: { ...given, entries }, shift };
}
