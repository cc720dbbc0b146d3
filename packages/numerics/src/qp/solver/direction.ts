import type { int } from '../../portable';
import type { DualState } from './dual-state';
import type { Face } from './face';
import type { Block } from './layout';
import type { WorkingSet } from './working-set';

/** A direction in the dual, with the change of u that goes with it. */
export class Direction {
  readonly dMultiplier: Float64Array;
  readonly du: Float64Array;
  /** The dual's slope along it, and its curvature on the present face. */
  rising: number = 0;
  curvature: number = 0;
  private readonly right: Float64Array;
  private readonly dropped: int[] = [];

  constructor(
    private readonly state: DualState,
    private readonly face: Face,
    private readonly working: WorkingSet,
  ) {
    this.du = new Float64Array(state.n);
    this.dMultiplier = new Float64Array(state.m);
    this.right = new Float64Array(state.m);
  }

  /** Newton's direction for the working rows. */
  newton(block: Block): void {
    this.dropped.length = 0;
    this.face.count = this.working.list(block, this.face.rows);
    this.solve(block);
  }

  /**
   * Where Newton's direction would take multipliers below 0, takes them to 0 instead and solves again for the others, up
   * to `passes` times. That lets many rows leave in one step. False if some multiplier still goes too far.
   */
  keepSigns(block: Block, passes: int): boolean {
    const face = this.face;
    const dropped = this.dropped;
    const border = block.border;
    for (let pass = 0; pass <= passes; pass++) {
      const before = dropped.length;
      for (let r = 0; r < border.length; r++) if (this.reach(border[r]) < 1) dropped.push(border[r]);
      if (dropped.length === before) return true;
      if (pass === passes) break;
      for (let k = 0; k < dropped.length; k++) this.dMultiplier[dropped[k]] = NaN;
      let kept = 0;
      for (let k = 0; k < face.count; k++) {
        if (!Number.isNaN(this.dMultiplier[face.rows[k]])) face.rows[kept++] = face.rows[k];
      }
      face.count = kept;
      this.solve(block);
      for (let k = 0; k < dropped.length; k++) {
        this.rising -= this.state.multiplier[dropped[k]] * this.working.excess[dropped[k]];
      }
    }
    return false;
  }

  /** Whether it is Newton's direction as it came. */
  get isPlain(): boolean {
    return this.dropped.length === 0;
  }

  /** The longest step that keeps the row's multiplier non-negative. */
  reach(row: int): number {
    const rate = this.dMultiplier[row];
    return rate < 0 && !this.state.equality[row] ? this.state.multiplier[row] / -rate : Infinity;
  }

  /** The same for several rows, up to 1. */
  limit(rows: Int32Array): number {
    let limit: number = 1;
    for (let r = 0; r < rows.length; r++) limit = Math.min(limit, this.reach(rows[r]));
    return limit;
  }

  /** A multiplier that comes to 0 leaves the working set. */
  moveMultiplier(row: int, step: number): void {
    const multiplier = this.state.multiplier;
    const leaves = this.reach(row) <= step * (1 + 4 * Number.EPSILON);
    multiplier[row] = leaves ? 0 : moved(multiplier[row], step * this.dMultiplier[row]);
    if (leaves) this.working.admitted[row] = 0;
  }

  movePoint(block: Block, step: number): void {
    const u = this.state.u;
    const du = this.du;
    for (let j = block.from, to = block.to; j < to; j++) u[j] = moved(u[j], step * du[j]);
  }

  /** Takes a step past the limit. Multipliers stop at 0, and u with them. */
  overshoot(block: Block, step: number): void {
    const state = this.state;
    const multiplier = state.multiplier;
    this.movePoint(block, step);
    for (let r = 0; r < block.rows.length; r++) {
      const row = block.rows[r];
      multiplier[row] = moved(multiplier[row], step * this.dMultiplier[row]);
      if (state.equality[row] || !(multiplier[row] < 0)) continue;
      state.push(row, -multiplier[row], state.u);
      multiplier[row] = 0;
    }
  }

  private solve(block: Block): void {
    const state = this.state;
    const face = this.face;
    const du = this.du;
    const dropped = this.dropped;
    const excess = this.working.excess;
    face.factor(block);
    du.fill(0, block.from, block.to);
    for (let r = 0; r < block.rows.length; r++) this.dMultiplier[block.rows[r]] = 0;
    if (dropped.length > 0) {
      this.pushDropped();
      for (let k = 0; k < face.count; k++)
        this.right[face.rows[k]] = excess[face.rows[k]] + state.rate(face.rows[k], du);
      du.fill(0, block.from, block.to);
    }
    face.solve(dropped.length > 0 ? this.right : excess, this.working.rounding, this.dMultiplier, du);
    this.pushDropped();
    let curvature: number = 0;
    for (let j = block.from, to = block.to; j < to; j++) curvature += state.metric[j] * du[j] * du[j] * state.free[j];
    this.curvature = curvature;
    // For Newton's own direction the two are equal, and the curvature is a sum in which nothing cancels.
    this.rising = dropped.length === 0 ? curvature : 0;
    if (dropped.length === 0) return;
    for (let k = 0; k < face.count; k++) this.rising += this.dMultiplier[face.rows[k]] * excess[face.rows[k]];
  }

  /** Adds to the direction that the dropped rows' multipliers go to 0. */
  private pushDropped(): void {
    for (let k = 0; k < this.dropped.length; k++) {
      const row = this.dropped[k];
      this.dMultiplier[row] = -this.state.multiplier[row];
      this.state.push(row, this.dMultiplier[row], this.du);
    }
  }
}

/** from + change, or 0 if only rounding is left of that. */
export function moved(from: number, change: number): number {
  const sum = from + change;
  return Math.abs(sum) < 4 * Number.EPSILON * Math.abs(from) ? 0 : sum;
}
