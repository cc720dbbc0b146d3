import { type int, LANES, poll } from '../portable';
import { SparseLdl } from './ldl';

/** Shorter rows and columns are not worth taking several at a time. */
const LONG = 16;

/** A matrix by rows: row i has `value[p]` in `column[p]`, for p from `start[i]` to `start[i + 1] - 1`. */
export class SparseMatrix {
  constructor(
    readonly start: Int32Array,
    public column: Int32Array,
    public value: Float64Array,
  ) {}
}

/** A·G·Aᵀ + S, for some rows of A. The caller fills it in. */
export class NormalMatrix {
  /** It has the first `count` of `rows`, which read the columns `from` to `to - 1` alone. */
  count: int = 0;
  from: int = 0;
  to: int = 0;
  /** The diagonal of S, by position in `rows`. */
  softness: Float64Array | null = null;

  /** `give` is the diagonal of G, which counts only where `free` is 1. */
  constructor(
    readonly a: SparseMatrix,
    readonly rows: Int32Array,
    readonly give: Float64Array,
    readonly free: Uint8Array,
  ) {}
}

/** What becomes of a row whose pivot is too small. */
export enum SmallPivot {
  leftOut,
  raised,
}

/** Factors a `NormalMatrix` without forming it. The cost follows the rows and columns that take part. */
export class NormalEquations {
  readonly ldl: SparseLdl;
  /** The columns of A so far, by position in the list of rows. */
  private readonly columnStart: Int32Array;
  private readonly columnEnd: Int32Array;
  private entryRow: Int32Array = new Int32Array(0);
  private entryValue: Float64Array = new Float64Array(0);
  /** Columns that have every row so far, and wait to be added four at a time: where each begins, and its factor. */
  private readonly fullStart: Int32Array = new Int32Array(4);
  private readonly fullFactor: Float64Array = new Float64Array(4);

  constructor(rows: int, columns: int) {
    this.columnStart = new Int32Array(columns);
    this.columnEnd = new Int32Array(columns);
    this.ldl = new SparseLdl(rows);
  }

  /** Eliminates the rows in order. A pivot is too small if it is at most `least` of its terms. */
  factor(matrix: NormalMatrix, least: number, small: SmallPivot): void {
    const ldl = this.ldl;
    const softness = matrix.softness;
    this.analyse(matrix);
    for (let i = 0, held = 0; i < matrix.count; i++) {
      if (i >= held) {
        const length = ldl.rowStart[i + 1] - ldl.rowStart[i];
        if ((i & 255) >= 256 - LANES || length > 1000) poll();
        if (length > LONG && i + LANES <= matrix.count) held = this.beginPanel(matrix, i);
        else ldl.diagonal[i] = this.multiply(matrix, i);
      }
      let pivot = ldl.eliminate(i);
      if (softness !== null) pivot += softness[i];
      if (small === SmallPivot.raised) pivot = Math.max(pivot, least * ldl.terms);
      else if (!(pivot > least * ldl.terms)) pivot = 0;
      ldl.inverse[i] = pivot === 0 ? 0 : 1 / pivot;
    }
  }

  /** Solves in place, by position. */
  solve(right: Float64Array): void {
    this.ldl.solve(right);
  }

  /** The rows that hold a column lie on one path of the elimination tree, so a link to the first stands for all. */
  private analyse(matrix: NormalMatrix): void {
    const ldl = this.ldl;
    const first = this.columnStart;
    const height = this.columnEnd;
    const column = matrix.a.column;
    const free = matrix.free;
    height.fill(0, matrix.from, matrix.to);
    ldl.size = 0;
    for (let i = 0; i < matrix.count; i++) {
      const row = matrix.rows[i];
      ldl.addRow();
      for (let p = matrix.a.start[row], end = matrix.a.start[row + 1], last = i; p < end; p++) {
        const j = column[p];
        if (!free[j]) continue;
        if (height[j]++ === 0) first[j] = i;
        else if (first[j] !== last) ldl.link((last = first[j]));
      }
    }
    ldl.allocate();
    let total = 0;
    for (let j = matrix.from, to = matrix.to; j < to; j++) {
      first[j] = total;
      total += height[j];
      height[j] = first[j];
    }
    if (total <= this.entryRow.length) return;
    this.entryRow = new Int32Array(2 * total);
    this.entryValue = new Float64Array(2 * total);
  }

  /** Returns the row after it. */
  private beginPanel(matrix: NormalMatrix, first: int): int {
    for (let i = first; i < first + LANES; i++) {
      this.ldl.diagonal[i] = this.multiply(matrix, i);
      this.ldl.hold(i, first);
    }
    this.ldl.solvePanel();
    return first + LANES;
  }

  /** Hands the factorization row i of the product, and returns its diagonal entry. */
  private multiply(matrix: NormalMatrix, i: int): number {
    const a = matrix.a;
    const row = matrix.rows[i];
    const entryRow = this.entryRow;
    const entryValue = this.entryValue;
    const work = this.ldl.work;
    let diagonal: number = 0;
    let waiting = 0;
    for (let p = a.start[row], end = a.start[row + 1]; p < end; p++) {
      const j = a.column[p];
      if (!matrix.free[j]) continue;
      const value = a.value[p];
      const weighted = value * matrix.give[j];
      const first = this.columnStart[j];
      const last = this.columnEnd[j]++;
      if (last - first === i && i > LONG) {
        this.fullStart[waiting] = first;
        this.fullFactor[waiting++] = weighted;
        if (waiting === 4) waiting = this.addFull(waiting, i);
      } else for (let q = first; q < last; q++) work[entryRow[q]] += weighted * entryValue[q];
      entryRow[last] = i;
      entryValue[last] = value;
      diagonal += weighted * value;
    }
    if (waiting > 0) this.addFull(waiting, i);
    return diagonal;
  }

  /** Adds the first `rows` entries of the waiting columns to the row in hand. Returns how many still wait. */
  private addFull(waiting: int, rows: int): int {
    const value = this.entryValue;
    const work = this.ldl.work;
    const start = this.fullStart.fill(this.fullStart[0], waiting);
    const factor = this.fullFactor.fill(0, waiting);
    const a = start[0];
    const b = start[1];
    const c = start[2];
    const d = start[3];
    const ya = factor[0];
    const yb = factor[1];
    const yc = factor[2];
    const yd = factor[3];
    for (let q = 0; q < rows; q++) {
      work[q] += value[a + q] * ya + value[b + q] * yb + (value[c + q] * yc + value[d + q] * yd);
    }
    return 0;
  }
}
