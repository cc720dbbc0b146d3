/** Shorter columns are not worth taking four at a time. */
export const LONG = 8;

/**
 * L·D·Lᵀ of a sparse symmetric matrix, a row at a time (Davis's up-looking method). The pattern is described first, with
 * `addRow` and `link`, which costs no more than L has entries. So each factorization can have a pattern of its own.
 */
export class SparseLdl {
  size = 0;
  /** 1/D, which the caller sets after each `eliminate`. A 0 leaves the row out. */
  readonly inverse: Float64Array;
  /** Receives a row's entries left of the diagonal before `eliminate`, which clears it. */
  readonly work: Float64Array;
  /** The columns that row i of L may have are `pattern[rowStart[i]]` to `pattern[rowStart[i + 1] - 1]`. */
  readonly rowStart: Int32Array;
  pattern = new Int32Array(0);
  /** L below the diagonal, by column. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  index = new Int32Array(0);
  value = new Float64Array(0);
  /** The size of the terms in the last pivot, in proportion to which it is rounded. */
  terms = 0;
  /** The matrix's own diagonal. */
  readonly diagonal: Float64Array;
  /** The elimination tree. */
  private readonly parent: Int32Array;
  private readonly firstChild: Int32Array;
  private readonly sibling: Int32Array;
  private readonly mark: Int32Array;
  /** For each column, how many of its rows the next column has too. */
  private readonly common: Int32Array;

  constructor(capacity: number) {
    const integers = (): Int32Array => new Int32Array(capacity + 1);
    [this.parent, this.rowStart, this.start] = [integers(), integers(), integers()];
    [this.end, this.mark, this.firstChild, this.sibling] = [integers(), integers(), integers(), integers()];
    this.common = integers();
    [this.inverse, this.work, this.diagonal] = [0, 1, 2].map(() => new Float64Array(capacity));
  }

  addRow(): void {
    const i = this.size++;
    this.parent[i] = this.firstChild[i] = -1;
    this.mark[i] = i;
    this.end[i] = 0;
    const used = (this.rowStart[i + 1] = this.rowStart[i]);
    if (used + i <= this.pattern.length) return;
    const larger = new Int32Array(2 * (used + i));
    larger.set(this.pattern);
    this.pattern = larger;
  }

  /** Notes an entry of the newest row in column k. */
  link(k: number): void {
    const { parent, mark, end, pattern, rowStart } = this;
    const i = this.size - 1;
    let low = rowStart[i + 1];
    let high = low;
    for (; mark[k] !== i; k = parent[k]) {
      if (parent[k] < 0) {
        parent[k] = i;
        this.sibling[k] = this.firstChild[i];
        this.firstChild[i] = k;
      }
      mark[k] = i;
      end[k]++;
      pattern[high++] = k;
    }
    rowStart[i + 1] = high;
    // Read from its end, a row's pattern then has each column before those that it affects.
    for (high--; low < high; low++, high--) {
      const column = pattern[low];
      pattern[low] = pattern[high];
      pattern[high] = column;
    }
  }

  /** Ends the description of the pattern. */
  allocate(): void {
    const { start, end, size } = this;
    let total = 0;
    for (let k = 0; k < size; k++) {
      start[k] = total;
      total += end[k];
      end[k] = start[k];
    }
    if (total <= this.index.length) return;
    this.index = new Int32Array(Math.ceil(1.25 * total));
    this.value = new Float64Array(this.index.length);
  }

  /** Computes row i of L from `work`, and returns its pivot. */
  eliminate(i: number, entry: number): number {
    const { pattern, start, end, index, value, work, inverse, diagonal, common } = this;
    let pivot = (diagonal[i] = entry);
    let terms = entry;
    let previous = -2;
    let applied = 0;
    common[i] = 0;
    for (let p = this.rowStart[i + 1] - 1, first = this.rowStart[i]; p >= first; p--, applied--) {
      const k = pattern[p];
      const last = end[k];
      if (applied <= 0 && last - start[k] > LONG && p - 3 >= first && this.isSupernode(p)) {
        this.applySupernode(k);
        applied = 4;
      }
      const y = work[k];
      work[k] = 0;
      const l = y * inverse[k];
      if (l === 0) continue;
      if (applied <= 0) for (let q = start[k]; q < last; q++) work[index[q]] -= value[q] * y;
      index[last] = i;
      value[last] = l;
      end[k]++;
      if (previous === k - 1) common[previous]++;
      previous = k;
      pivot -= l * y;
      terms += l * l * diagonal[k];
    }
    this.terms = terms;
    return pivot;
  }

  /** Whether the pattern's next four columns are neighbours that have the same rows below them. */
  private isSupernode(p: number): boolean {
    const { pattern, start, end, index, common } = this;
    for (let k = pattern[p], last = k + 3; k < last; k++) {
      const below = end[k + 1] - start[k + 1];
      const isNested = common[k] === below && end[k] - start[k] === below + 1 && index[start[k]] === k + 1;
      if (pattern[--p] !== k + 1 || !isNested) return false;
    }
    return true;
  }

  /** Takes columns k to k + 3 out of `work` in one pass, which reads each row's index and entry once. */
  private applySupernode(k: number): void {
    const { start, index, value, work } = this;
    const a = start[k] + 3;
    const b = start[k + 1] + 2;
    const c = start[k + 2] + 1;
    const d = start[k + 3];
    const ya = work[k];
    const yb = (work[k + 1] -= value[a - 3] * ya);
    const yc = (work[k + 2] -= value[a - 2] * ya + value[b - 2] * yb);
    const yd = (work[k + 3] -= value[a - 1] * ya + value[b - 1] * yb + value[c - 1] * yc);
    for (let q = 0, count = this.end[k + 3] - d; q < count; q++) {
      work[index[d + q]] -= value[a + q] * ya + value[b + q] * yb + (value[c + q] * yc + value[d + q] * yd);
    }
  }

  /** Lists the descendants of i with children before their parents, and counts them. */
  listSubtree(i: number, out: Int32Array): number {
    const { firstChild, sibling } = this;
    let size = 0;
    for (let next = 0, node = i; next <= size; node = out[next++]) {
      for (let child = firstChild[node]; child >= 0; child = sibling[child]) out[size++] = child;
    }
    if (size > 1) out.subarray(0, size).reverse();
    return size;
  }

  /** Solves in place. */
  solve(b: Float64Array): void {
    this.forward(b);
    for (let k = this.size - 1; k >= 0; k--) this.substitute(k, b);
  }

  /** Solves in place with the rows of a subtree alone, as `listSubtree(i)` gave them. */
  solveBelow(i: number, b: Float64Array, rows: Int32Array, count: number): void {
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
    const { start, end, index, value } = this;
    for (let k = 0; k < this.size; k++) {
      for (let q = start[k], last = end[k]; q < last; q++) b[index[q]] += Math.abs(value[q]) * b[k];
    }
  }

  private pass(k: number, b: Float64Array): void {
    const { index, value } = this;
    const y = b[k];
    if (y !== 0) for (let q = this.start[k], last = this.end[k]; q < last; q++) b[index[q]] -= value[q] * y;
  }

  private substitute(k: number, b: Float64Array): void {
    const { index, value } = this;
    let sum = b[k] * this.inverse[k];
    for (let q = this.start[k], last = this.end[k]; q < last; q++) sum -= value[q] * b[index[q]];
    b[k] = sum;
  }
}
