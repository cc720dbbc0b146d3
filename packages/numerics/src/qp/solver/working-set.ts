import type { int } from '../../portable';
import type { DualState } from './dual-state';
import type { Block } from './layout';
import { Ranking } from './ranking';

/** A residual this small beside its terms is rounding. */
export const ROUNDING: number = 4 * Number.EPSILON;
/** Rows that contradict each other by this little are taken to agree: their data were rounded too. */
export const FORGIVEN = 1e-12;

/** A row with this part of its terms to spare is unlikely to bind after one more step. */
const FAR = 0.05;

/** The rows that Newton's method treats as equalities: those that bind, and violated ones that have been admitted. */
export class WorkingSet {
  /**
   * Each working row's residual, or 0 if that is well within the row's `rounding`. Rows near that limit are corrected along
   * with the others, or each step's rounding would take a few of them over it.
   */
  readonly excess: Float64Array;
  readonly rounding: Float64Array;
  /** Rows that have no multiplier yet. */
  readonly admitted: Uint8Array;
  /** Rows that the others imply at the present point. */
  readonly implied: Uint8Array;
  tolerance: number = ROUNDING;
  /** The largest coordinate, once rows may borrow a scale from it, and until then −1. */
  private largest: number = -1;
  private readonly load: Int32Array;
  private readonly violated: Ranking;

  constructor(private readonly state: DualState) {
    this.excess = new Float64Array(state.m);
    this.rounding = new Float64Array(state.m);
    this.admitted = new Uint8Array(state.m);
    this.implied = new Uint8Array(state.m);
    this.load = new Int32Array(state.n);
    this.violated = new Ranking(state.m);
  }

  begin(block: Block): void {
    this.tolerance = ROUNDING;
    this.largest = -1;
    this.unmark(block.rows);
  }

  /** On a new face, implied rows may be independent. */
  recall(block: Block): void {
    for (let r = 0; r < block.border.length; r++) this.implied[block.border[r]] = 0;
  }

  /** After a step, admitted rows have a multiplier or must apply again. */
  forget(block: Block): void {
    this.unmark(block.border);
  }

  has(row: int): boolean {
    return this.state.binds(row) || this.admitted[row] === 1;
  }

  hasAll(rows: int[]): boolean {
    for (let r = 0; r < rows.length; r++) if (!this.has(rows[r])) return false;
    return true;
  }

  /** Writes the working rows to `out` in their order of elimination, and counts them. */
  list(block: Block, out: Int32Array): int {
    const rows = block.rows;
    let count = 0;
    for (let r = 0; r < rows.length; r++) if (this.has(rows[r])) out[count++] = rows[r];
    return count;
  }

  /** Measures the working rows, and says whether they all hold. */
  measure(block: Block): boolean {
    this.measureWorking(block.border);
    return this.holds(block);
  }

  /** Whether the working rows held when they were last measured, apart from the implied ones. */
  holds(block: Block): boolean {
    let worst: number = 0;
    for (let r = 0; r < block.border.length; r++) {
      const row = block.border[r];
      if (this.has(row) && Math.abs(this.excess[row]) > this.rounding[row] && !this.implied[row]) {
        worst = Math.max(worst, Math.abs(this.state.residual[row]) / this.state.scale[row]);
      }
    }
    // Steps that only chase rounding must come to an end.
    if (worst > 0 && worst < 64 * this.tolerance) this.loosen();
    return worst === 0;
  }

  loosen(): void {
    this.tolerance = Math.min(1.5 * this.tolerance, FORGIVEN);
  }

  /** A block's children have made their rows hold. */
  excuse(children: Block[]): void {
    for (let k = 0; k < children.length; k++) {
      const rows = children[k].rows;
      for (let r = 0; r < rows.length; r++) {
        this.excess[rows[r]] = 0;
        this.rounding[rows[r]] = this.tolerance * this.state.scale[rows[r]];
      }
    }
  }

  /** Takes the point in x for the solution: admits the rows that it lies on, and frees the coordinates that it leaves free. */
  assumeFace(block: Block): void {
    const state = this.state;
    this.begin(block);
    for (let r = 0; r < block.rows.length; r++) {
      const row = block.rows[r];
      if (state.binds(row) || state.bound[row] === Infinity || (block.children.length > 0 && state.isLong(row)))
        continue;
      state.measure(row);
      if (state.residual[row] >= -FORGIVEN * state.scale[row]) this.admitted[row] = 1;
    }
    for (let j = block.from; j < block.to; j++) {
      state.x[j] = state.freeIfInside(j) ? state.u[j] : Math.min(state.upper[j], Math.max(state.lower[j], state.x[j]));
    }
    this.measureWorking(block.rows);
  }

  /** Returns the row's excess. */
  measureRow(row: int): number {
    const state = this.state;
    state.measure(row);
    if (this.largest >= 0) state.scale[row] = state.borrowedScale(row, this.largest);
    const rounding = this.tolerance * state.scale[row];
    const excess: number = Math.abs(state.residual[row]) <= rounding / 4 ? 0 : state.residual[row];
    this.rounding[row] = rounding;
    this.excess[row] = excess;
    return excess;
  }

  /** From the next measurement on, rows may borrow a scale if the working ones then all hold. */
  relaxIfClose(block: Block): void {
    const state = this.state;
    let largest: number = 0;
    for (let j = block.from; j < block.to; j++) if (Math.abs(state.x[j]) > largest) largest = Math.abs(state.x[j]);
    for (let r = 0; r < block.border.length; r++) {
      const row = block.border[r];
      if (!this.has(row) || this.excess[row] === 0 || this.implied[row]) continue;
      if (Math.abs(this.excess[row]) > 16 * this.tolerance * state.borrowedScale(row, largest)) return;
    }
    this.largest = largest;
  }

  /**
   * Admits violated rows, the worst first, and says whether there were any. Rows on the same coordinates mostly cannot
   * all bind, so a row waits if each of its coordinates is in `most` of the newcomers already. Unless it `isThorough`, it
   * passes over long rows that were far from binding when they were last measured.
   */
  admit(block: Block, most: int, isThorough: boolean): boolean {
    const state = this.state;
    const violated = this.violated;
    violated.count = 0;
    for (let r = 0; r < block.border.length; r++) {
      const row = block.border[r];
      if (this.has(row) || state.bound[row] === Infinity) continue;
      if (!isThorough && state.isLong(row) && state.residual[row] < -FAR * state.scale[row]) continue;
      if (this.measureRow(row) > this.rounding[row]) violated.add(row, state.residual[row] / state.scale[row]);
    }
    const count = violated.count;
    if (count > most) this.load.fill(0, block.from, block.to);
    while (violated.count > 0) {
      const row = violated.takeFirst();
      if (count <= most || this.takesRoom(row, most)) this.admitted[row] = 1;
    }
    return count > 0;
  }

  /** Adds the row to its coordinates' loads, unless all of them are full. */
  private takesRoom(row: int, most: int): boolean {
    const column = this.state.column;
    const first = this.state.start[row];
    const end = this.state.start[row + 1];
    let p = first;
    while (p < end && this.load[column[p]] >= most) p++;
    if (p > first && p === end) return false;
    for (p = first; p < end; p++) this.load[column[p]]++;
    return true;
  }

  private measureWorking(rows: Int32Array): void {
    for (let r = 0; r < rows.length; r++) if (this.has(rows[r])) this.measureRow(rows[r]);
  }

  private unmark(rows: Int32Array): void {
    for (let r = 0; r < rows.length; r++) {
      this.admitted[rows[r]] = 0;
      this.implied[rows[r]] = 0;
    }
  }
}
