import { poll } from '../poll';
import { LONG, SparseLdl } from './ldl';

/** A matrix by rows: row i has `value[p]` in `column[p]`, for p from `start[i]` to `start[i + 1] - 1`. */
export interface SparseMatrix {
  start: ArrayLike<number>;
  column: ArrayLike<number>;
  value: ArrayLike<number>;
}

/** The diagonal of G, which counts only where `free` is 1. The rows read the columns `from` to `to - 1` alone. */
export interface ColumnWeights {
  give: Float64Array;
  free: Uint8Array;
  from: number;
  to: number;
}

/** Factors A·G·Aᵀ for some rows of A, without forming it. The cost follows the rows and columns that take part. */
export class NormalEquations {
  readonly ldl: SparseLdl;
  /** The columns of A so far, by position in the list of rows. */
  private readonly columnStart: Int32Array;
  private readonly columnEnd: Int32Array;
  private entryRow = new Int32Array(0);
  private entryValue = new Float64Array(0);
  /** Columns that have every row so far, and wait to be added four at a time: where each begins, and its factor. */
  private readonly fullStart = new Int32Array(4);
  private readonly fullFactor = new Float64Array(4);

  constructor(rows: number, columns: number) {
    [this.columnStart, this.columnEnd] = [new Int32Array(columns), new Int32Array(columns)];
    this.ldl = new SparseLdl(rows);
  }

  /**
   * Eliminates the first `count` of `rows` in order. `judge` is given each pivot with its position, and returns the one to
   * use, or 0 to leave the row out.
   */
  factor(
    matrix: SparseMatrix,
    rows: Int32Array,
    count: number,
    weights: ColumnWeights,
    judge: (pivot: number, position: number) => number,
  ): void {
    const { ldl } = this;
    this.analyse(matrix, rows, count, weights);
    for (let i = 0; i < count; i++) {
      if ((i & 63) === 63) poll();
      const pivot = judge(ldl.eliminate(i, this.multiply(matrix, rows[i], i, weights)), i);
      ldl.inverse[i] = pivot === 0 ? 0 : 1 / pivot;
    }
  }

  /** Solves in place, by position. */
  solve(right: Float64Array): void {
    this.ldl.solve(right);
  }

  /** The rows that hold a column lie on one path of the elimination tree, so a link to the first stands for all. */
  private analyse({ start, column }: SparseMatrix, rows: Int32Array, count: number, weights: ColumnWeights): void {
    const { ldl, columnStart: first, columnEnd: height } = this;
    const { free, from, to } = weights;
    for (let j = from; j < to; j++) height[j] = 0;
    ldl.size = 0;
    for (let i = 0; i < count; i++) {
      ldl.addRow();
      for (let p = start[rows[i]], end = start[rows[i] + 1], last = i; p < end; p++) {
        const j = column[p];
        if (!free[j]) continue;
        if (height[j]++ === 0) first[j] = i;
        else if (first[j] !== last) ldl.link((last = first[j]));
      }
    }
    ldl.allocate();
    let total = 0;
    for (let j = from; j < to; j++) {
      first[j] = total;
      total += height[j];
      height[j] = first[j];
    }
    if (total <= this.entryRow.length) return;
    this.entryRow = new Int32Array(Math.ceil(1.25 * total));
    this.entryValue = new Float64Array(this.entryRow.length);
  }

  /** Hands the factorization row i of the product, and returns its diagonal entry. */
  private multiply({ start, column, value }: SparseMatrix, row: number, i: number, weights: ColumnWeights): number {
    const { columnStart, columnEnd, entryRow, entryValue, fullStart, fullFactor } = this;
    const { free, give } = weights;
    const { work } = this.ldl;
    let diagonal = 0;
    let waiting = 0;
    for (let p = start[row], end = start[row + 1]; p < end; p++) {
      const j = column[p];
      if (!free[j]) continue;
      const weighted = value[p] * give[j];
      const first = columnStart[j];
      const last = columnEnd[j]++;
      if (last - first === i && i > LONG) {
        fullStart[waiting] = first;
        fullFactor[waiting++] = weighted;
        if (waiting === 4) waiting = this.addFull(waiting, i);
      } else for (let q = first; q < last; q++) work[entryRow[q]] += weighted * entryValue[q];
      entryRow[last] = i;
      entryValue[last] = value[p];
      diagonal += weighted * value[p];
    }
    if (waiting > 0) this.addFull(waiting, i);
    return diagonal;
  }

  /** Adds the first `rows` entries of the waiting columns to the row in hand. Returns how many still wait. */
  private addFull(waiting: number, rows: number): 0 {
    const { entryValue: value, fullStart, fullFactor } = this;
    const { work } = this.ldl;
    if (waiting < 4) {
      fullStart.fill(fullStart[0], waiting);
      fullFactor.fill(0, waiting);
    }
    const [a, b, c, d] = [fullStart[0], fullStart[1], fullStart[2], fullStart[3]];
    const [ya, yb, yc, yd] = [fullFactor[0], fullFactor[1], fullFactor[2], fullFactor[3]];
    for (let q = 0; q < rows; q++) {
      work[q] += value[a + q] * ya + value[b + q] * yb + (value[c + q] * yc + value[d + q] * yd);
    }
    return 0;
  }
}
