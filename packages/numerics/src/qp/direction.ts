import type { DualState } from './dual-state';
import type { Face } from './face';
import type { Block } from './layout';
import type { WorkingSet } from './working-set';

/** A direction in the dual, with the change of u that goes with it. */
export class Direction {
  readonly dMultiplier: Float64Array;
  readonly du: Float64Array;
  /** The dual's slope along it, and its curvature on the present face. */
  rising = 0;
  curvature = 0;
  private readonly right: Float64Array;
  private readonly dropped: number[] = [];

  constructor(
    private readonly state: DualState,
    private readonly face: Face,
    private readonly working: WorkingSet,
  ) {
    this.du = new Float64Array(state.x.length);
    [this.dMultiplier, this.right] = [new Float64Array(state.bound.length), new Float64Array(state.bound.length)];
  }

  /** Newton's direction for the working rows. */
  newton(block: Block): void {
    const { face } = this;
    if (this.dropped.length > 0) this.dropped.length = 0;
    face.count = this.working.list(block, face.rows);
    this.solve(block);
  }

  /**
   * Where Newton's direction would take multipliers below 0, takes them to 0 instead and solves again for the others, up
   * to `passes` times. That lets many rows leave in one step. False if some multiplier still goes too far.
   */
  keepSigns(block: Block, passes: number): boolean {
    const { face, dropped, dMultiplier } = this;
    const { multiplier } = this.state;
    for (let pass = 0; ; pass++) {
      const before = dropped.length;
      for (let r = 0; r < block.border.length; r++) if (this.overshoots(block.border[r])) dropped.push(block.border[r]);
      if (dropped.length === before || pass === passes) return dropped.length === before;
      for (const row of dropped) dMultiplier[row] = NaN;
      let kept = 0;
      for (let k = 0; k < face.count; k++)
        if (!Number.isNaN(dMultiplier[face.rows[k]])) face.rows[kept++] = face.rows[k];
      face.count = kept;
      this.solve(block);
      for (const row of dropped) this.rising -= multiplier[row] * this.working.excess[row];
    }
  }

  /** Whether it is Newton's direction as it came. */
  get isPlain(): boolean {
    return this.dropped.length === 0;
  }

  /** The longest step that keeps the multipliers of these rows non-negative. */
  limit(rows: ArrayLike<number>): number {
    let limit = Infinity;
    for (let r = 0; r < rows.length; r++) limit = Math.min(limit, this.reach(rows[r]));
    return limit;
  }

  /** Moves these rows' multipliers. One that comes to 0 leaves the working set. */
  moveMultipliers(rows: ArrayLike<number>, step: number): void {
    const { multiplier } = this.state;
    for (let r = 0; r < rows.length; r++) {
      const row = rows[r];
      const leaves = this.reach(row) <= step * (1 + 4 * Number.EPSILON);
      multiplier[row] = leaves ? 0 : moved(multiplier[row], step * this.dMultiplier[row]);
      if (leaves) this.working.admitted[row] = 0;
    }
  }

  /** Takes a step past the limit. Multipliers stop at 0, and u with them. */
  overshoot({ from, to, rows }: Block, step: number): void {
    const { state, du, dMultiplier } = this;
    const { u, multiplier, equality } = state;
    for (let j = from; j < to; j++) u[j] = moved(u[j], step * du[j]);
    for (let r = 0; r < rows.length; r++) {
      const row = rows[r];
      multiplier[row] = moved(multiplier[row], step * dMultiplier[row]);
      if (equality[row] || !(multiplier[row] < 0)) continue;
      state.push(row, -multiplier[row], u);
      multiplier[row] = 0;
    }
  }

  private reach(row: number): number {
    const rate = this.dMultiplier[row];
    return rate < 0 && !this.state.equality[row] ? this.state.multiplier[row] / -rate : Infinity;
  }

  private overshoots(row: number): boolean {
    return this.reach(row) < 1;
  }

  private solve(block: Block): void {
    const { state, face, du, dMultiplier, right, dropped } = this;
    const { excess, rounding } = this.working;
    const { from, to, rows } = block;
    face.factor(block);
    for (let j = from; j < to; j++) du[j] = 0;
    for (let r = 0; r < rows.length; r++) dMultiplier[rows[r]] = 0;
    if (dropped.length > 0) {
      for (const row of dropped) state.push(row, -state.multiplier[row], du);
      for (let k = 0; k < face.count; k++) right[face.rows[k]] = excess[face.rows[k]] + state.rate(face.rows[k], du);
      for (let j = from; j < to; j++) du[j] = 0;
    }
    face.solve(dropped.length > 0 ? right : excess, rounding, dMultiplier, du);
    for (const row of dropped) state.push(row, (dMultiplier[row] = -state.multiplier[row]), du);
    let curvature = 0;
    for (let j = from; j < to; j++) curvature += state.metric[j] * du[j] * du[j] * state.free[j];
    this.curvature = curvature;
    // For Newton's own direction the two are equal, and the curvature is a sum in which nothing cancels.
    this.rising = dropped.length === 0 ? curvature : 0;
    if (dropped.length === 0) return;
    for (let k = 0; k < face.count; k++) this.rising += dMultiplier[face.rows[k]] * excess[face.rows[k]];
  }
}

/** from + change, or 0 if only rounding is left of that. */
export function moved(from: number, change: number): number {
  const sum = from + change;
  return Math.abs(sum) < 4 * Number.EPSILON * Math.abs(from) ? 0 : sum;
}
