import { poll } from '../poll';
import type { SparseVector } from '../sets/convex-set';
import { SparseLdl } from '../sparse/ldl';
import { fillReducingOrder } from '../sparse/ordering';
import { counting, Pattern, transposed } from '../sparse/pattern';
import type { Entries } from './hessian';
import { PatternCache } from './pattern-cache';

/** A pivot this small beside its diagonal entry is rounding. */
const ROUNDING = 1e-14;

const cache = /* @__PURE__ */ new PatternCache<SparseCholesky>();
const known = /* @__PURE__ */ new WeakMap<Int32Array, { column: Int32Array; cholesky: SparseCholesky }>();

/** Factors positive definite matrices that have one pattern. */
export class SparseCholesky {
  /** The coordinates in their order of elimination. */
  private readonly order: number[];
  /** For each row in that order, the entries left of the diagonal; and each entry's column. */
  private readonly entriesOf: Pattern;
  private readonly columnOf: Int32Array;
  private readonly ldl: SparseLdl;
  private readonly right: Float64Array;
  /** The coordinates that the pattern of `ldl` leaves out. */
  private readonly held: Uint8Array;
  private columns?: { index: Int32Array; slot: Int32Array }[];

  /** The factorization for a pattern, which others may share: it holds only until the next call of `factor` by anyone. */
  static of(size: number, { row, column }: Entries): SparseCholesky {
    const last = known.get(row);
    if (last?.column === column && last.cholesky.order.length === size) return last.cholesky;
    const create = (): SparseCholesky => new SparseCholesky(size, row, column);
    const cholesky = cache.get(size + 2 * row.length, () => [size, ...row, ...column], create);
    known.set(row, { column, cholesky });
    return cholesky;
  }

  private constructor(size: number, row: Int32Array, column: Int32Array) {
    const degree = new Int32Array(size);
    for (let k = 0; k < row.length; k++) for (const j of [row[k], column[k]]) degree[j]++;
    // Coordinates with very many neighbours go last as they stand, or the ordering would take quadratic time.
    const isSparse = (j: number): boolean => degree[j] <= Math.max(16, 4 * Math.sqrt(size));
    const pairs: number[] = [];
    for (let k = 0; k < row.length; k++) if (isSparse(row[k]) && isSparse(column[k])) pairs.push(row[k], column[k]);
    const cliques = new Pattern(
      counting(pairs.length / 2 + 1).map((k) => 2 * k),
      Int32Array.from(pairs),
    );
    const all = counting(size);
    this.order = [...fillReducingOrder(cliques, size, all.filter(isSparse)), ...all.filter((j) => !isSparse(j))];
    const place = new Int32Array(size);
    this.order.forEach((j, at) => (place[j] = at));
    const rowOf = row.map((i, k) => Math.max(place[i], place[column[k]]));
    this.entriesOf = transposed(new Pattern(counting(row.length + 1), rowOf), size);
    this.columnOf = row.map((i, k) => Math.min(place[i], place[column[k]]));
    this.ldl = new SparseLdl(size);
    this.right = new Float64Array(size);
    this.held = new Uint8Array(size);
    const { start, index } = this.entriesOf;
    for (let i = 0; i < size; i++) {
      this.ldl.addRow();
      for (let p = start[i]; p < start[i + 1]; p++) this.ldl.link(this.columnOf[index[p]]);
    }
    this.ldl.allocate();
  }

  /**
   * Factors the matrix with its diagonal times `share`, without the coordinates that are `held`. Returns the least pivot
   * as a part of its diagonal entry, or 0 unless the matrix is positive definite.
   */
  factor(diagonal: Float64Array, value: Float64Array, share: number, held: Uint8Array = this.held): number {
    const { ldl, order, columnOf } = this;
    const { start, index } = this.entriesOf;
    let least = 1;
    for (let i = 0; i < order.length; i++) {
      if ((i & 63) === 63) poll();
      ldl.end[i] = ldl.start[i];
      ldl.inverse[i] = 0;
      if (held[order[i]]) continue;
      for (let p = start[i]; p < start[i + 1]; p++) ldl.work[columnOf[index[p]]] += value[index[p]];
      const entry = (ldl.diagonal[i] = share * diagonal[order[i]]);
      const pivot = ldl.eliminate(i);
      if (!(entry > 0 && pivot > ROUNDING * entry)) return 0;
      ldl.inverse[i] = 1 / pivot;
      least = Math.min(least, pivot / entry);
    }
    return least;
  }

  /** Solves in place. Held coordinates get 0. */
  solve(b: Float64Array): void {
    const { order, right } = this;
    for (let i = 0; i < order.length; i++) right[i] = b[order[i]];
    this.ldl.solve(right);
    for (let i = 0; i < order.length; i++) b[order[i]] = right[i];
  }

  /** Visits the factored matrix as a sum of terms slope·row·rowᵀ. The rows keep their `index` arrays from call to call. */
  terms(visit: (row: SparseVector, slope: number) => void): void {
    const { ldl, right } = this;
    (this.columns ??= this.listColumns()).forEach((column, k) => {
      right[k] = 1;
      for (let p = 1; p < column.slot.length; p++) right[column.slot[p]] = 0;
      for (let q = ldl.start[k]; q < ldl.end[k]; q++) right[ldl.index[q]] = ldl.value[q];
      const value = new Array<number>(column.slot.length);
      for (let p = 0; p < value.length; p++) value[p] = right[column.slot[p]];
      visit({ index: column.index, value }, 1 / ldl.inverse[k]);
    });
  }

  /** Each column's rows in the order of elimination (`slot`), and as coordinates. */
  private listColumns(): { index: Int32Array; slot: Int32Array }[] {
    const { ldl, order } = this;
    const rows = transposed(new Pattern(ldl.rowStart, ldl.pattern), order.length);
    return order.map((_, k) => {
      const slot = Int32Array.from([k, ...rows.index.subarray(rows.start[k], rows.start[k + 1])]);
      return { slot, index: slot.map((i) => order[i]) };
    });
  }
}
