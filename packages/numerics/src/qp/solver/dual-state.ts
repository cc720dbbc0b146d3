import type { int } from '../../portable';
import { SparseMatrix } from '../../sparse/normal-equations';
import type { Pattern } from '../../sparse/pattern';
import { CANCELLED, type Scatter } from '../../sparse/scatter';
import type { Block } from './layout';

/** Such rows may come by the thousand, as the limits on power lines do, and few of them bind. */
const LONG_ROW = 64;
/** A larger limit on a coordinate may stand for none, and says nothing of its size. */
const TELLING_LIMIT = 1e6;

function telling(limit: number): number {
  return Math.abs(limit) <= TELLING_LIMIT ? Math.abs(limit) : 0;
}

/**
 * A projection onto box ∩ rows in the solver's own coordinates, and a point λ of its dual. The primal point is x = P(u),
 * where u = v − C⁻¹Aᵀλ and P clips to the box. Steps update u and never recompute it, so each one also removes the last
 * one's rounding. It is the matrix A itself, with m rows and n columns.
 */
export class DualState extends SparseMatrix {
  readonly m: int;
  /** Rises whenever A or C changes. */
  revision: number = 0;

  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** C and C⁻¹. */
  readonly metric: Float64Array;
  readonly give: Float64Array;
  readonly v: Float64Array;
  readonly u: Float64Array;
  readonly x: Float64Array;
  /** See `ProjectionOptions`. */
  readonly near: Float64Array;
  accuracy: number = 0;
  anyPoint: boolean = false;
  /** See `succeedsSoon`. */
  mayGiveUp: boolean = false;
  /** 1 where no bound holds x back. */
  readonly free: Uint8Array;

  /** A row is a·x <= bound, or a·x = bound. */
  readonly bound: Float64Array;
  readonly equality: Uint8Array;
  readonly multiplier: Float64Array;
  /** a·x − bound, which is the dual's gradient, and the size of its terms. */
  readonly residual: Float64Array;
  readonly scale: Float64Array;
  /** Rows that no point meets, once some have been found. */
  conflict: int[] = [];

  constructor(
    pattern: Pattern,
    readonly n: int,
  ) {
    super(pattern.start, pattern.index, new Float64Array(pattern.index.length));
    const m = pattern.lists;
    this.m = m;
    this.lower = new Float64Array(n);
    this.upper = new Float64Array(n);
    this.metric = new Float64Array(n);
    this.give = new Float64Array(n);
    this.v = new Float64Array(n);
    this.u = new Float64Array(n);
    this.x = new Float64Array(n);
    this.near = new Float64Array(n);
    this.free = new Uint8Array(n);
    this.bound = new Float64Array(m);
    this.equality = new Uint8Array(m);
    this.multiplier = new Float64Array(m);
    this.residual = new Float64Array(m);
    this.scale = new Float64Array(m);
  }

  isLong(row: int): boolean {
    return this.start[row + 1] - this.start[row] > LONG_ROW;
  }

  /** Whether the row must hold with equality at the present multipliers. */
  binds(row: int): boolean {
    return this.equality[row] === 1 || this.multiplier[row] > 0;
  }

  clip(j: int): void {
    const low = this.lower[j];
    const high = this.upper[j];
    const at = this.u[j];
    const clipped = at < low ? low : at > high ? high : at;
    this.x[j] = clipped;
    this.free[j] = clipped === at && low !== high ? 1 : 0;
  }

  clipAll(from: int, to: int): void {
    for (let j = from; j < to; j++) this.clip(j);
  }

  /** Frees the coordinate if x lies strictly within its bounds, and says whether it does. */
  freeIfInside(j: int): boolean {
    const isInside = this.x[j] > this.lower[j] && this.x[j] < this.upper[j];
    this.free[j] = isInside ? 1 : 0;
    return isInside;
  }

  /** Forms u anew from the multipliers. */
  restart(block: Block): void {
    for (let j = block.from; j < block.to; j++) this.u[j] = this.v[j];
    for (let r = 0; r < block.rows.length; r++) {
      const row = block.rows[r];
      if (this.multiplier[row] !== 0) this.push(row, this.multiplier[row], this.u);
    }
  }

  /** out −= amount·C⁻¹·row */
  push(row: int, amount: number, out: Float64Array): void {
    const column = this.column;
    const value = this.value;
    const give = this.give;
    for (let p = this.start[row], end = this.start[row + 1]; p < end; p++) {
      const j = column[p];
      out[j] -= amount * value[p] * give[j];
    }
  }

  /** sum += weight·row */
  addRow(row: int, weight: number, sum: Scatter): void {
    for (let p = this.start[row]; p < this.start[row + 1]; p++) sum.add(this.column[p], weight * this.value[p]);
  }

  /** row·motion, over the free coordinates. */
  rate(row: int, motion: Float64Array): number {
    const column = this.column;
    const value = this.value;
    const free = this.free;
    let sum: number = 0;
    for (let p = this.start[row], end = this.start[row + 1]; p < end; p++) {
      const j = column[p];
      sum += value[p] * motion[j] * free[j];
    }
    return sum;
  }

  /** Updates a row's residual and scale. The sum is compensated, so that its error does not grow with its length. */
  measure(row: int): void {
    const column = this.column;
    const value = this.value;
    const x = this.x;
    let sum = -this.bound[row];
    let lost: number = 0;
    let scale = Math.abs(sum) + 1e-290;
    for (let p = this.start[row], end = this.start[row + 1]; p < end; p++) {
      const term = value[p] * x[column[p]];
      const next = sum + term;
      const added = next - sum;
      lost += sum - (next - added) + (term - added);
      sum = next;
      scale += Math.abs(term);
    }
    this.residual[row] = sum + lost;
    this.scale[row] = scale;
  }

  /**
   * A row whose terms are all 0 at the solution has no size of its own to round by. It borrows one from v, as far as the
   * `largest` coordinate of x bears that out. Any other row keeps the scale that was last measured.
   */
  borrowedScale(row: int, largest: number): number {
    let sum: number = 0;
    for (let p = this.start[row], end = this.start[row + 1]; p < end; p++) {
      const j = this.column[p];
      if (!this.free[j]) continue;
      const size = Math.abs(this.v[j]);
      sum += Math.abs(this.value[p]) * (Math.min(size, largest) / 4 + Number.EPSILON * (size + largest));
    }
    return this.scale[row] < CANCELLED * sum ? sum : this.scale[row];
  }

  /**
   * How far a row's bound may be off if it was computed from terms that cancel, as 0.1 + 0.2 − 0.3 is. Near x = 0 neither
   * it nor x shows how large they were, so a coordinate is taken to be as large as its limits, or else 1.
   */
  boundRounding(row: int): number {
    let largest: number = 0;
    for (let p = this.start[row]; p < this.start[row + 1]; p++) {
      const size = Math.max(telling(this.lower[this.column[p]]), telling(this.upper[this.column[p]]));
      largest = Math.max(largest, Math.abs(this.value[p]) * (size > 0 ? size : 1));
    }
    return 4 * Number.EPSILON * largest;
  }
}
