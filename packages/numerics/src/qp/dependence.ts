import type { SparseLdl } from '../sparse/ldl';
import { Scatter } from '../sparse/scatter';
import type { Combination } from './combination';
import type { DualState } from './dual-state';

/** A row's share in a combination is rounding if it is this small, in the metric, beside the largest. */
const FAINT = 1e-11;
const MOST_PASSES = 3;

/** Finds how a row whose pivot has cancelled depends on the earlier ones, from the factor so far. */
export class DependenceFinder {
  private readonly entries: Scatter;
  private readonly weights: Scatter;
  /** By position in the factor. */
  private readonly amount: Float64Array;
  private readonly right: Float64Array;
  private readonly subtree: Int32Array;
  private readonly motion: Float64Array;

  constructor(private readonly state: DualState) {
    const [n, m] = [state.x.length, state.bound.length];
    [this.entries, this.weights] = [new Scatter(n), new Scatter(m)];
    [this.amount, this.right, this.motion] = [new Float64Array(m), new Float64Array(m), new Float64Array(n)];
    this.subtree = new Int32Array(m);
  }

  /** Undefined unless the combination cancels on every free coordinate. Only the rows below it in the tree can take part. */
  find(ldl: SparseLdl, rows: Int32Array, position: number): Combination | undefined {
    const { state, subtree, amount, right, motion } = this;
    const size = ldl.withdraw(position, subtree);
    for (let s = 0; s < size; s++) amount[subtree[s]] = 0;
    for (let pass = 0; ; pass++) {
      const combination = this.combine(ldl, rows, position, size);
      if (!combination.entries.index.some((j) => state.free[j])) return combination;
      if (pass === MOST_PASSES) return undefined;
      // Entries that count as cancelled take part too, or the weights would not get beyond that accuracy.
      const { index, value } = combination.weights;
      index.forEach((row, k) => state.push(row, -value[k], motion));
      for (let s = 0; s < size; s++) right[subtree[s]] = state.rate(rows[subtree[s]], motion);
      for (const row of index)
        for (let p = state.start[row]; p < state.start[row + 1]; p++) motion[state.column[p]] = 0;
      ldl.solve(right, subtree, size);
      for (let s = 0; s < size; s++) amount[subtree[s]] -= right[subtree[s]];
    }
  }

  private combine({ diagonal }: SparseLdl, rows: Int32Array, position: number, size: number): Combination {
    const { subtree, amount, entries, weights } = this;
    const { start, column, value } = this.state;
    const add = (row: number, weight: number): void => {
      weights.add(row, weight);
      for (let p = start[row]; p < start[row + 1]; p++) entries.add(column[p], weight * value[p]);
    };
    add(rows[position], 1);
    let largest = diagonal[position];
    for (let s = 0; s < size; s++) largest = Math.max(largest, amount[subtree[s]] ** 2 * diagonal[subtree[s]]);
    for (let s = 0; s < size; s++) {
      const k = subtree[s];
      if (amount[k] ** 2 * diagonal[k] > FAINT ** 2 * largest) add(rows[k], amount[k]);
      else amount[k] = 0;
    }
    return { row: rows[position], weights: weights.gather(), entries: entries.gather() };
  }
}
