import { type int, LANES, subtractColumn } from '../portable';
import { copyOf } from './pattern';

/**
 * L·D·Lᵀ of a sparse symmetric matrix, a row at a time (Davis's up-looking method). The pattern is described first, with
 * `addRow` and `link`, which costs no more than L has entries. So each factorization can have a pattern of its own.
 *
 * Long rows can go through the earlier columns together, as a *panel* of `LANES` rows, so that each entry of L is read once
 * for all of them: `hold` each, `solvePanel`, and `eliminate` each.
 */
export class SparseLdl {
  size: int = 0;
  /** 1/D, which the caller sets after each `eliminate`. A 0 leaves the row out. */
  readonly inverse: Float64Array;
  /** Receives a row's entries left of the diagonal before `eliminate`, which clears it. */
  readonly work: Float64Array;
  /** The columns that row i of L may have are `pattern[rowStart[i]]` to `pattern[rowStart[i + 1] - 1]`. */
  readonly rowStart: Int32Array;
  pattern: Int32Array = new Int32Array(0);
  /** L below the diagonal, by column. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  index: Int32Array = new Int32Array(0);
  value: Float64Array = new Float64Array(0);
  /** The size of the terms in the last pivot, in proportion to which it is rounded. */
  terms: number = 0;
  /** The matrix's own diagonal, which the caller sets before each `eliminate`. */
  readonly diagonal: Float64Array;
  /** The elimination tree. */
  private readonly parent: Int32Array;
  private readonly firstChild: Int32Array;
  private readonly sibling: Int32Array;
  private readonly mark: Int32Array;
  /** The first row of the panel, and its rows side by side. */
  private panelRow: int = 0;
  private panel: Float64Array = new Float64Array(0);
  /** The columns that its rows have, each after those that it affects, and whether a column is among them. */
  private readonly panelColumns: int[] = [];
  private readonly isListed: Uint8Array;

  constructor(capacity: int) {
    this.rowStart = new Int32Array(capacity + 1);
    this.parent = new Int32Array(capacity);
    this.start = new Int32Array(capacity);
    this.end = new Int32Array(capacity);
    this.mark = new Int32Array(capacity);
    this.firstChild = new Int32Array(capacity);
    this.sibling = new Int32Array(capacity);
    this.isListed = new Uint8Array(capacity);
    this.inverse = new Float64Array(capacity);
    this.work = new Float64Array(capacity);
    this.diagonal = new Float64Array(capacity);
  }

  addRow(): void {
    const i = this.size++;
    const used = this.rowStart[i];
    this.parent[i] = -1;
    this.firstChild[i] = -1;
    this.mark[i] = i;
    this.end[i] = 0;
    this.rowStart[i + 1] = used;
    if (used + i > this.pattern.length) this.pattern = copyOf(this.pattern, 0, used, 2 * (used + i));
  }

  /** Notes an entry of the newest row in column k. */
  link(k: int): void {
    const parent = this.parent;
    const mark = this.mark;
    const pattern = this.pattern;
    const i = this.size - 1;
    let low = this.rowStart[i + 1];
    let high = low;
    for (; mark[k] !== i; k = parent[k]) {
      if (parent[k] < 0) {
        parent[k] = i;
        this.sibling[k] = this.firstChild[i];
        this.firstChild[i] = k;
      }
      mark[k] = i;
      this.end[k]++;
      pattern[high++] = k;
    }
    this.rowStart[i + 1] = high;
    // Read from its end, a row's pattern then has each column before those that it affects.
    for (high--; low < high; low++, high--) {
      const column = pattern[low];
      pattern[low] = pattern[high];
      pattern[high] = column;
    }
  }

  /** Ends the description of the pattern. */
  allocate(): void {
    let total = 0;
    this.panelRow = -LANES;
    for (let k = 0; k < this.size; k++) {
      this.start[k] = total;
      total += this.end[k];
      this.end[k] = this.start[k];
    }
    if (total <= this.index.length) return;
    this.index = new Int32Array(2 * total);
    this.value = new Float64Array(2 * total);
  }

  /** Moves row i from `work` into the panel that begins with row `first`. */
  hold(i: int, first: int): void {
    if (this.panel.length === 0) this.panel = new Float64Array(LANES * this.work.length);
    this.panelRow = first;
    for (let p = this.rowStart[i], end = this.rowStart[i + 1]; p < end; p++) {
      const k = this.pattern[p];
      this.panel[LANES * k + i - first] = this.work[k];
      this.work[k] = 0;
      if (k >= first || this.isListed[k]) continue;
      this.isListed[k] = 1;
      this.panelColumns.push(k);
    }
  }

  /** Takes the rows of L that come before the panel out of its rows. */
  solvePanel(): void {
    const columns = this.panelColumns;
    for (let c = columns.length - 1; c >= 0; c--) {
      const k = columns[c];
      this.isListed[k] = 0;
      subtractColumn(this.panel, k, this.index, this.value, this.start[k], this.end[k]);
    }
    columns.length = 0;
  }

  /** Computes row i of L from `work` or the panel, and returns its pivot. */
  eliminate(i: int): number {
    const index = this.index;
    const value = this.value;
    const work = this.work;
    const lane = i - this.panelRow;
    let pivot = this.diagonal[i];
    let terms = pivot;
    for (let p = this.rowStart[i + 1] - 1, first = this.rowStart[i]; p >= first; p--) {
      const k = this.pattern[p];
      const last = this.end[k];
      let top = this.start[k];
      let y = work[k];
      work[k] = 0;
      if (lane < LANES) {
        y += this.panel[LANES * k + lane];
        this.panel[LANES * k + lane] = 0;
        top = this.firstInPanel(k);
      }
      const l = y * this.inverse[k];
      if (l === 0) continue;
      for (let q = top; q < last; q++) work[index[q]] -= value[q] * y;
      index[last] = i;
      value[last] = l;
      this.end[k] = last + 1;
      pivot -= l * y;
      terms += l * l * this.diagonal[k];
    }
    this.terms = terms;
    return pivot;
  }

  /** Where the entries of column k begin that `solvePanel` has not seen. */
  private firstInPanel(k: int): int {
    let q = this.end[k];
    while (q > this.start[k] && this.index[q - 1] >= this.panelRow) q--;
    return q;
  }

  /** Lists the descendants of i with children before their parents, and counts them. */
  listSubtree(i: int, out: Int32Array): int {
    let size = 0;
    for (let next = -1; next < size; next++) {
      const node = next < 0 ? i : out[next];
      for (let child = this.firstChild[node]; child >= 0; child = this.sibling[child]) out[size++] = child;
    }
    for (let low = 0, high = size - 1; low < high; low++, high--) {
      const node = out[low];
      out[low] = out[high];
      out[high] = node;
    }
    return size;
  }

  /** Solves in place. */
  solve(b: Float64Array): void {
    this.forward(b);
    for (let k = this.size - 1; k >= 0; k--) this.substitute(k, b);
  }

  /** Solves in place with the rows of a subtree alone, as `listSubtree(i)` gave them. */
  solveBelow(i: int, b: Float64Array, rows: Int32Array, count: int): void {
    for (let r = 0; r < count; r++) this.pass(rows[r], b);
    for (let k = i; k >= 0; k = this.parent[k]) b[k] = 0;
    for (let r = count - 1; r >= 0; r--) this.substitute(rows[r], b);
  }

  /** b ← L⁻¹b */
  forward(b: Float64Array): void {
    for (let k = 0; k < this.size; k++) this.pass(k, b);
  }

  /** The same with every term counted by its size: how far errors of the sizes in b can carry. */
  bound(b: Float64Array): void {
    for (let k = 0; k < this.size; k++) {
      for (let q = this.start[k], last = this.end[k]; q < last; q++) b[this.index[q]] += Math.abs(this.value[q]) * b[k];
    }
  }

  private pass(k: int, b: Float64Array): void {
    const index = this.index;
    const value = this.value;
    const y = b[k];
    if (y !== 0) for (let q = this.start[k], last = this.end[k]; q < last; q++) b[index[q]] -= value[q] * y;
  }

  private substitute(k: int, b: Float64Array): void {
    const index = this.index;
    const value = this.value;
    let sum = b[k] * this.inverse[k];
    for (let q = this.start[k], last = this.end[k]; q < last; q++) sum -= value[q] * b[index[q]];
    b[k] = sum;
  }
}
