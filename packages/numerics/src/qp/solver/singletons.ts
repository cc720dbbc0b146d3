import type { int } from '../../portable';
import { Pattern, transposed } from '../../sparse/pattern';
import type { Scatter } from '../../sparse/scatter';
import type { DualState } from './dual-state';
import type { Block } from './layout';

/**
 * A row with one free coordinate fixes that coordinate, which may leave another row with only one. Such rows are solved by
 * substitution, and need no factor. In a network they take all but the cycles. Long rows are not looked at.
 */
export class Singletons {
  /** The free coordinates that are left, and the rows that are. */
  readonly free: Uint8Array;
  readonly core: Int32Array;
  coreCount: int = 0;
  /** The singletons in the order in which they were found, each with the place of its coordinate in the matrix. */
  private readonly rows: Int32Array;
  private readonly pivots: Int32Array;
  private count: int = 0;
  /** By row: how many free coordinates it has left. 0 for a row that does not take part, and −1 for a singleton. */
  private readonly left: Int32Array;
  private readonly queue: Int32Array;
  private readonly motion: Float64Array;
  private columns: Pattern | null = null;

  constructor(private readonly state: DualState) {
    this.core = new Int32Array(state.m);
    this.rows = new Int32Array(state.m);
    this.pivots = new Int32Array(state.m);
    this.left = new Int32Array(state.m);
    this.queue = new Int32Array(state.m);
    this.free = new Uint8Array(state.n);
    this.motion = new Float64Array(state.n);
  }

  find(block: Block, rows: Int32Array, count: int): void {
    const state = this.state;
    const column = state.column;
    const free = this.free;
    const left = this.left;
    for (let j = block.from, to = block.to; j < to; j++) free[j] = state.free[j];
    let queued = 0;
    for (let k = 0; k < count; k++) {
      const row = rows[k];
      if (state.isLong(row)) continue;
      let entries = 0;
      for (let p = state.start[row], end = state.start[row + 1]; p < end; p++) entries += free[column[p]];
      left[row] = entries;
      if (entries === 1) this.queue[queued++] = row;
    }
    this.count = 0;
    for (let k = 0; k < queued; k++) {
      const row = this.queue[k];
      if (left[row] !== 1) continue;
      let p = state.start[row];
      while (!free[column[p]]) p++;
      if (state.value[p] === 0) continue;
      left[row] = -1;
      this.rows[this.count] = row;
      this.pivots[this.count++] = p;
      queued = this.fix(column[p], queued);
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
  forward(block: Block, excess: Float64Array, out: Float64Array, isBound: boolean): void {
    const state = this.state;
    if (this.count > 0) this.motion.fill(0, block.from, block.to);
    for (let k = 0; k < this.count; k++) {
      const p = this.pivots[k];
      this.motion[state.column[p]] = -this.leftOf(this.rows[k], excess, isBound) / state.value[p];
    }
    for (let k = 0; k < this.coreCount; k++) out[k] = this.leftOf(this.core[k], excess, isBound);
  }

  /** Adds the singletons' multipliers that make `du` the motion of the last `forward` on the fixed coordinates. */
  backward(dMultiplier: Float64Array, du: Float64Array): void {
    const state = this.state;
    for (let k = this.count - 1; k >= 0; k--) {
      const j = state.column[this.pivots[k]];
      const amount = (du[j] - this.motion[j]) / (state.value[this.pivots[k]] * state.give[j]);
      if (amount === 0) continue;
      dMultiplier[this.rows[k]] += amount;
      state.push(this.rows[k], amount, du);
    }
    for (let k = 0; k < this.count; k++) du[state.column[this.pivots[k]]] = this.motion[state.column[this.pivots[k]]];
  }

  /** Adds to a combination of rows the singletons that clear its entries on the fixed coordinates. */
  clear(entries: Scatter, weights: Scatter): void {
    for (let k = this.count - 1; k >= 0; k--) {
      const j = this.state.column[this.pivots[k]];
      if (entries.magnitude[j] === 0) continue;
      if (entries.has(j)) {
        const pivot = this.state.value[this.pivots[k]];
        const weight = -entries.value[j] / pivot;
        weights.addRounded(this.rows[k], weight, entries.magnitude[j] / Math.abs(pivot));
        this.state.addRow(this.rows[k], weight, entries);
      }
      entries.value[j] = 0;
    }
  }

  /** Takes coordinate j from its rows, and queues those that are left with one. Returns the queue's new length. */
  private fix(j: int, queued: int): int {
    if (this.columns === null) this.columns = shortRowsByColumn(this.state);
    const columns = this.columns!;
    this.free[j] = 0;
    for (let q = columns.start[j], end = columns.start[j + 1]; q < end; q++) {
      const row = columns.index[q];
      if (this.left[row] > 0 && --this.left[row] === 1) this.queue[queued++] = row;
    }
    return queued;
  }

  private leftOf(row: int, excess: Float64Array, isBound: boolean): number {
    const state = this.state;
    let sum = isBound ? Math.abs(excess[row]) : excess[row];
    if (this.count === 0) return sum;
    for (let p = state.start[row], end = state.start[row + 1]; p < end; p++) {
      const term = state.value[p] * this.motion[state.column[p]];
      sum += isBound ? Math.abs(term) : term;
    }
    return sum;
  }
}

function shortRowsByColumn(state: DualState): Pattern {
  const isShort = new Uint8Array(state.m);
  for (let row = 0; row < state.m; row++) isShort[row] = state.isLong(row) ? 0 : 1;
  return transposed(new Pattern(state.start, state.column), state.n, isShort);
}
