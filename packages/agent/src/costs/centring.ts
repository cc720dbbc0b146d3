import type { DenseBlock } from '@kyfan/game';
import type { DenseMatrix, Simplex } from '@kyfan/numerics';

/** The most rows that a column's median is taken over. */
const SAMPLE = 31;

export interface Centred {
  matrix: DenseMatrix;
  /** All that was taken out of each column, counted once for each simplex. */
  shift: Float64Array;
}

/**
 * Takes a constant out of each column, over the rows of each simplex. That changes no choice, and keeps payoffs such as
 * 1e9 + small accurate. The constant is a median: it leaves a sparse column sparse, and one huge penalty cannot move it.
 */
export function centred(given: DenseBlock, simplices: Simplex[]): Centred {
  const { columns, entries } = given;
  const shifts: DenseMatrix['shifts'] = [];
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
    shifts.push({ start, size, less: medians });
    for (let j = 0; j < columns; j++) shift[j] += medians[j];
  }
  return { matrix: { ...given, shifts }, shift };
}
