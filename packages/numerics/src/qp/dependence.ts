import type { SparseLdl } from '../sparse/ldl';
import { Scatter } from '../sparse/scatter';
import type { Combination } from './combination';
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
    const [n, m] = [state.x.length, state.bound.length];
    [this.entries, this.weights] = [new Scatter(n), new Scatter(m)];
    [this.amount, this.right] = [new Float64Array(m), new Float64Array(m)];
    this.subtree = new Int32Array(m);
  }

  /** Undefined unless the combination cancels on every free coordinate. Only the rows below it in the tree can take part. */
  find(position: number): Combination | undefined {
    const { ldl, singletons, subtree, amount, right, entries, weights } = this;
    const size = ldl.listSubtree(position, subtree);
    for (let s = 0; s < size; s++) amount[subtree[s]] = 0;
    for (let pass = 0; ; pass++) {
      this.combine(position, size);
      if (!entries.hasAny(singletons.free)) break;
      if (pass === MOST_PASSES) return undefined;
      // Entries that count as cancelled take part too, or the weights would not get beyond that accuracy.
      for (let s = 0; s < size; s++) right[subtree[s]] = this.innerProduct(singletons.core[subtree[s]]);
      ldl.solveBelow(position, right, subtree, size);
      for (let s = 0; s < size; s++) amount[subtree[s]] -= right[subtree[s]];
    }
    singletons.clear(entries, weights);
    return { row: singletons.core[position], weights: weights.gather(), entries: entries.gather() };
  }

  private combine(position: number, size: number): void {
    const { subtree, amount } = this;
    const { diagonal } = this.ldl;
    this.entries.clear();
    this.weights.clear();
    this.add(position, 1);
    let largest = diagonal[position];
    for (let s = 0; s < size; s++) largest = Math.max(largest, amount[subtree[s]] ** 2 * diagonal[subtree[s]]);
    for (let s = 0; s < size; s++) {
      const k = subtree[s];
      if (amount[k] ** 2 * diagonal[k] > FAINT ** 2 * largest) this.add(k, amount[k]);
      else amount[k] = 0;
    }
  }

  private add(position: number, weight: number): void {
    const { start, column, value } = this.state;
    const row = this.singletons.core[position];
    this.weights.add(row, weight);
    for (let p = start[row]; p < start[row + 1]; p++) this.entries.add(column[p], weight * value[p]);
  }

  private innerProduct(row: number): number {
    const { start, column, value, give } = this.state;
    const { free } = this.singletons;
    let sum = 0;
    for (let p = start[row]; p < start[row + 1]; p++) {
      const j = column[p];
      sum += value[p] * this.entries.value[j] * give[j] * free[j];
    }
    return sum;
  }
}
