import { type Pattern, transposed } from '../sparse/pattern';
import type { Scatter } from '../sparse/scatter';
import type { DualState } from './dual-state';
import type { Block } from './layout';

/**
 * A row with one free coordinate fixes that coordinate, which may leave another row with only one. Such rows are solved by
 * substitution, and need no factor. In a network they take all but the cycles.
 */
export class Singletons {
  /** The free coordinates that are left, and the rows that are. */
  readonly free: Uint8Array;
  readonly core: Int32Array;
  coreCount = 0;
  /** The singletons in the order in which they were found, each with the place of its coordinate in the matrix. */
  private readonly rows: Int32Array;
  private readonly pivots: Int32Array;
  private count = 0;
  /** By row: how many free coordinates it has left. 0 for a row that does not take part, and −1 for a singleton. */
  private readonly left: Int32Array;
  private readonly queue: Int32Array;
  private readonly motion: Float64Array;
  private columns?: Pattern;

  constructor(private readonly state: DualState) {
    const [n, m] = [state.x.length, state.bound.length];
    [this.core, this.rows, this.pivots, this.left, this.queue] = [0, 1, 2, 3, 4].map(() => new Int32Array(m));
    this.free = new Uint8Array(n);
    this.motion = new Float64Array(n);
  }

  find({ from, to }: Block, rows: Int32Array, count: number): void {
    const { free, left, queue } = this;
    const { start, column, value } = this.state;
    for (let j = from; j < to; j++) free[j] = this.state.free[j];
    let queued = 0;
    for (let k = 0; k < count; k++) {
      const row = rows[k];
      let entries = 0;
      for (let p = start[row], end = start[row + 1]; p < end; p++) entries += free[column[p]];
      left[row] = entries;
      if (entries === 1) queue[queued++] = row;
    }
    this.count = 0;
    for (let k = 0; k < queued; k++) {
      const row = queue[k];
      if (left[row] !== 1) continue;
      let p = start[row];
      while (!free[column[p]]) p++;
      if (value[p] === 0) continue;
      const j = column[p];
      free[j] = 0;
      left[row] = -1;
      this.rows[this.count] = row;
      this.pivots[this.count++] = p;
      const { start: first, index } = (this.columns ??= transposed({ start, index: column }, free.length));
      for (let q = first[j]; q < first[j + 1]; q++) {
        if (left[index[q]] > 0 && --left[index[q]] === 1) queue[queued++] = index[q];
      }
    }
    this.coreCount = 0;
    for (let k = 0; k < count; k++) {
      if (left[rows[k]] >= 0) this.core[this.coreCount++] = rows[k];
      left[rows[k]] = 0;
    }
  }

  /**
   * Moves the fixed coordinates so as to take `excess` off the singletons, and writes to `out` what is then left of it in
   * each row of the core. With `isBound`, all terms count by their size, which bounds the effect of errors in `excess`.
   */
  forward({ from, to }: Block, excess: Float64Array, out: Float64Array, isBound = false): void {
    const { motion, rows, pivots, core, count } = this;
    const { column, value } = this.state;
    for (let j = from; j < to && count > 0; j++) motion[j] = 0;
    for (let k = 0; k < count; k++) {
      motion[column[pivots[k]]] = -this.leftOf(rows[k], excess, isBound) / value[pivots[k]];
    }
    for (let k = 0; k < this.coreCount; k++) {
      out[k] =
        count > 0 ? this.leftOf(core[k], excess, isBound) : isBound ? Math.abs(excess[core[k]]) : excess[core[k]];
    }
  }

  /** Adds the singletons' multipliers that make `du` the motion of the last `forward` on the fixed coordinates. */
  backward(dMultiplier: Float64Array, du: Float64Array): void {
    const { state, motion, rows, pivots } = this;
    const { column, value, give } = state;
    for (let k = this.count - 1; k >= 0; k--) {
      const j = column[pivots[k]];
      const amount = (du[j] - motion[j]) / (value[pivots[k]] * give[j]);
      if (amount === 0) continue;
      dMultiplier[rows[k]] += amount;
      state.push(rows[k], amount, du);
    }
    for (let k = 0; k < this.count; k++) du[column[pivots[k]]] = motion[column[pivots[k]]];
  }

  /** Adds to a combination of rows the singletons that clear its entries on the fixed coordinates. */
  clear(entries: Scatter, weights: Scatter): void {
    const { rows, pivots } = this;
    const { start, column, value } = this.state;
    for (let k = this.count - 1; k >= 0; k--) {
      const j = column[pivots[k]];
      if (entries.magnitude[j] === 0) continue;
      if (entries.has(j)) {
        const weight = -entries.value[j] / value[pivots[k]];
        const size = entries.magnitude[j] / Math.abs(value[pivots[k]]);
        weights.add(rows[k], weight, size);
        for (let p = start[rows[k]]; p < start[rows[k] + 1]; p++) entries.add(column[p], weight * value[p]);
      }
      entries.value[j] = 0;
    }
  }

  private leftOf(row: number, excess: Float64Array, isBound: boolean): number {
    const { motion } = this;
    const { start, column, value } = this.state;
    let sum = isBound ? Math.abs(excess[row]) : excess[row];
    for (let p = start[row], end = start[row + 1]; p < end; p++) {
      const term = value[p] * motion[column[p]];
      sum += isBound ? Math.abs(term) : term;
    }
    return sum;
  }
}
