import { poll } from '../poll';
import type { SparseMatrix } from '../sparse/normal-equations';
import { type Gathered, Scatter } from '../sparse/scatter';
import type { Combination } from './combination';
import type { DualState } from './dual-state';

/** Rows that span the same space as the given ones on the face, and the combinations that vanish there. */
export interface Echelon {
  independent: Combination[];
  dependences: Combination[];
  /** The entries of `independent`. */
  matrix: SparseMatrix;
}

/**
 * Gaussian elimination, with each row's pivot at its largest entry in the metric. Light coordinates are thus cleared from
 * the later rows exactly, and what is left of those is well conditioned however far apart the weights are.
 */
export function echelonForm(state: DualState, rows: Int32Array, count: number): Echelon {
  const { start, column, value, give, free } = state;
  const [entries, weights] = [new Scatter(give.length), new Scatter(state.bound.length)];
  const [independent, dependences]: Combination[][] = [[], []];
  const [pivotColumns, pivots]: number[][] = [[], []];
  for (let i = 0; i < count; i++) {
    poll();
    const row = rows[i];
    weights.add(row, 1);
    for (let p = start[row]; p < start[row + 1]; p++) entries.add(column[p], value[p]);
    for (let k = 0; k < pivots.length; k++) {
      const j = pivotColumns[k];
      if (entries.has(j)) {
        const [factor, magnitude] = [entries.value[j] / pivots[k], entries.magnitude[j] / Math.abs(pivots[k])];
        subtract(independent[k].entries, factor, magnitude, entries);
        subtract(independent[k].weights, factor, magnitude, weights);
      }
      entries.value[j] = 0;
    }
    const reduced = { row, weights: weights.gather(), entries: entries.gather() };
    let [pivot, largest] = [-1, 0];
    reduced.entries.index.forEach((j, k) => {
      const size = Math.abs(reduced.entries.value[k]) * Math.sqrt(give[j]) * free[j];
      if (size > largest) [pivot, largest] = [k, size];
    });
    (pivot < 0 ? dependences : independent).push(reduced);
    if (pivot < 0) continue;
    pivotColumns.push(reduced.entries.index[pivot]);
    pivots.push(reduced.entries.value[pivot]);
  }
  return { independent, dependences, matrix: stacked(independent.map((reduced) => reduced.entries)) };
}

function subtract({ index, value, magnitude }: Gathered, factor: number, factorMagnitude: number, from: Scatter): void {
  for (let k = 0; k < index.length; k++) {
    const size = Math.max(Math.abs(factor) * magnitude[k], factorMagnitude * Math.abs(value[k]));
    from.add(index[k], -factor * value[k], size);
  }
}

function stacked(rows: Gathered[]): SparseMatrix {
  const start = new Int32Array(rows.length + 1);
  rows.forEach(({ index }, i) => (start[i + 1] = start[i] + index.length));
  const [column, value] = [new Int32Array(start[rows.length]), new Float64Array(start[rows.length])];
  rows.forEach((row, i) => {
    column.set(row.index, start[i]);
    value.set(row.value, start[i]);
  });
  return { start, column, value };
}
