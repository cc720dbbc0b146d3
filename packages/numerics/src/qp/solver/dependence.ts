import type { int } from '../../portable';
import type { SparseLdl } from '../../sparse/ldl';
import { Scatter } from '../../sparse/scatter';
import type { Combinations } from './combination';
import type { DualState } from './dual-state';
import type { Singletons } from './singletons';

/** A row's share in a combination is rounding if it is this small, in the metric, beside the largest. */
const FAINT = 1e-11;
const MOST_PASSES = 3;

/** Finds how a row whose pivot has cancelled depends on the earlier ones, from the factor of the core. */
export class DependenceFinder {
  private readonly entries: Scatter;
  private readonly weights: Scatter;
  /** By position in the factor. */
  private readonly amount: Float64Array;
  private readonly right: Float64Array;
  private readonly subtree: Int32Array;

  constructor(
    private readonly state: DualState,
    private readonly ldl: SparseLdl,
    private readonly singletons: Singletons,
  ) {
    this.entries = new Scatter(state.n);
    this.weights = new Scatter(state.m);
    this.amount = new Float64Array(state.m);
    this.right = new Float64Array(state.m);
    this.subtree = new Int32Array(state.m);
  }

  /**
   * Adds the combination to `found`, if it cancels on every free coordinate, and says whether it does. Only the rows below
   * it in the tree can take part.
   */
  find(position: int, found: Combinations): boolean {
    const singletons = this.singletons;
    const subtree = this.subtree;
    const size = this.ldl.listSubtree(position, subtree);
    for (let s = 0; s < size; s++) this.amount[subtree[s]] = 0;
    for (let pass = 0; ; pass++) {
      this.combine(position, size);
      if (!this.entries.hasAny(singletons.free)) break;
      if (pass === MOST_PASSES) return false;
      // Entries that count as cancelled take part too, or the weights would not get beyond that accuracy.
      for (let s = 0; s < size; s++) this.right[subtree[s]] = this.innerProduct(singletons.core[subtree[s]]);
      this.ldl.solveBelow(position, this.right, subtree, size);
      for (let s = 0; s < size; s++) this.amount[subtree[s]] -= this.right[subtree[s]];
    }
    singletons.clear(this.entries, this.weights);
    const combination = found.add(singletons.core[position]);
    this.weights.gather(combination.weights);
    this.entries.gather(combination.entries);
    return true;
  }

  private combine(position: int, size: int): void {
    this.entries.clear();
    this.weights.clear();
    this.add(position, 1);
    let largest = this.ldl.diagonal[position];
    for (let s = 0; s < size; s++) largest = Math.max(largest, this.squaredShare(this.subtree[s]));
    for (let s = 0; s < size; s++) {
      const k = this.subtree[s];
      if (this.squaredShare(k) > FAINT * FAINT * largest) this.add(k, this.amount[k]);
      else this.amount[k] = 0;
    }
  }

  private squaredShare(position: int): number {
    return this.amount[position] * this.amount[position] * this.ldl.diagonal[position];
  }

  private add(position: int, weight: number): void {
    const row = this.singletons.core[position];
    this.weights.add(row, weight);
    this.state.addRow(row, weight, this.entries);
  }

  private innerProduct(row: int): number {
    const state = this.state;
    let sum: number = 0;
    for (let p = state.start[row]; p < state.start[row + 1]; p++) {
      const j = state.column[p];
      sum += state.value[p] * this.entries.value[j] * state.give[j] * this.singletons.free[j];
    }
    return sum;
  }
}
