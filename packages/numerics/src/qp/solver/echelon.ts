import { type int, poll } from '../../portable';
import { NormalMatrix, SparseMatrix } from '../../sparse/normal-equations';
import { counting } from '../../sparse/pattern';
import { type Gathered, Scatter } from '../../sparse/scatter';
import { Combinations } from './combination';
import type { DualState } from './dual-state';

/**
 * Gaussian elimination, with each row's pivot at its largest entry in the metric. Light coordinates are thus cleared from
 * the later rows exactly, and what is left of those is well conditioned however far apart the weights are.
 */
export class Echelon {
  /** Rows that span the same space as the given ones on the face, and the matrix that is factored in their place. */
  readonly independent: Combinations = new Combinations();
  readonly matrix: NormalMatrix;
  private readonly entries: Scatter;
  private readonly weights: Scatter;
  /** For each independent row, its pivot's coordinate and value. */
  private readonly pivotColumns: Int32Array;
  private readonly pivots: Float64Array;

  constructor(private readonly state: DualState) {
    const stacked = new SparseMatrix(new Int32Array(state.m + 1), new Int32Array(0), new Float64Array(0));
    this.matrix = new NormalMatrix(stacked, counting(state.m), state.give, state.free);
    this.entries = new Scatter(state.n);
    this.weights = new Scatter(state.m);
    this.pivotColumns = new Int32Array(state.m);
    this.pivots = new Float64Array(state.m);
  }

  /** Reduces the first `count` of `rows`. The combinations that vanish on the face replace those in `dependences`. */
  reduce(rows: Int32Array, count: int, dependences: Combinations): void {
    this.independent.count = 0;
    dependences.count = 0;
    for (let i = 0; i < count; i++) {
      poll();
      this.eliminate(rows[i]);
      const isIndependent = this.entries.hasAny(this.state.free);
      const reduced = (isIndependent ? this.independent : dependences).add(rows[i]);
      this.weights.gather(reduced.weights);
      this.entries.gather(reduced.entries);
      if (isIndependent) this.choosePivot(reduced.entries);
    }
    this.stack();
  }

  private eliminate(row: int): void {
    const entries = this.entries;
    this.weights.add(row, 1);
    this.state.addRow(row, 1, entries);
    for (let k = 0; k < this.independent.count; k++) {
      const j = this.pivotColumns[k];
      if (entries.has(j)) {
        const factor = entries.value[j] / this.pivots[k];
        const magnitude = entries.magnitude[j] / Math.abs(this.pivots[k]);
        subtract(this.independent.at(k).entries, factor, magnitude, entries);
        subtract(this.independent.at(k).weights, factor, magnitude, this.weights);
      }
      entries.value[j] = 0;
    }
  }

  private choosePivot(entries: Gathered): void {
    const newest = this.independent.count - 1;
    let largest: number = -1;
    for (let k = 0; k < entries.index.length; k++) {
      const j = entries.index[k];
      const size = Math.abs(entries.value[k]) * Math.sqrt(this.state.give[j]);
      if (!this.state.free[j] || size <= largest) continue;
      largest = size;
      this.pivotColumns[newest] = j;
      this.pivots[newest] = entries.value[k];
    }
  }

  private stack(): void {
    const a = this.matrix.a;
    const count = this.independent.count;
    for (let i = 0; i < count; i++) a.start[i + 1] = a.start[i] + this.independent.at(i).entries.index.length;
    if (a.start[count] > a.column.length) {
      a.column = new Int32Array(2 * a.start[count]);
      a.value = new Float64Array(2 * a.start[count]);
    }
    for (let i = 0; i < count; i++) {
      const entries = this.independent.at(i).entries;
      for (let k = 0; k < entries.index.length; k++) {
        a.column[a.start[i] + k] = entries.index[k];
        a.value[a.start[i] + k] = entries.value[k];
      }
    }
    this.matrix.count = count;
  }
}

function subtract(row: Gathered, factor: number, factorMagnitude: number, from: Scatter): void {
  for (let k = 0; k < row.index.length; k++) {
    const size = Math.max(Math.abs(factor) * row.magnitude[k], factorMagnitude * Math.abs(row.value[k]));
    from.addRounded(row.index[k], -factor * row.value[k], size);
  }
}
