import type { int } from '../../portable';

/** Inequalities with their slacks s and multipliers z. Those of the lower bounds, the upper bounds and the rows are alike. */
export class Pairs {
  count: int = 0;
  /** Where each one's coordinate or row is. */
  readonly at: Int32Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  readonly ds: Float64Array;
  readonly dz: Float64Array;
  /** How far the inequality is from holding with its slack, and what s·z is to change by. */
  readonly excess: Float64Array;
  readonly aim: Float64Array;
  /** Whether the last step took more off the slack than off the multiplier (Tapia's indicator). */
  readonly binds: Uint8Array;

  constructor(capacity: int) {
    this.at = new Int32Array(capacity);
    this.s = new Float64Array(capacity);
    this.z = new Float64Array(capacity);
    this.ds = new Float64Array(capacity);
    this.dz = new Float64Array(capacity);
    this.excess = new Float64Array(capacity);
    this.aim = new Float64Array(capacity);
    this.binds = new Uint8Array(capacity);
  }

  /** Appends one with this slack, and with s·z = `gap`. */
  add(at: int, slack: number, gap: number): void {
    const k = this.count++;
    this.at[k] = at;
    this.s[k] = slack;
    this.z[k] = gap / slack;
    this.ds[k] = 0;
    this.dz[k] = 0;
    this.binds[k] = 0;
  }

  /** Σ s·z after a step. */
  gap(step: number): number {
    let sum: number = 0;
    for (let k = 0; k < this.count; k++) sum += (this.s[k] + step * this.ds[k]) * (this.z[k] + step * this.dz[k]);
    return sum;
  }

  /** The predictor aims at a gap of 0. The corrector aims at `gap`, and makes up for the predictor's second order. */
  aimAt(gap: number, isCorrector: boolean): void {
    for (let k = 0; k < this.count; k++) {
      this.aim[k] = gap - this.s[k] * this.z[k] - (isCorrector ? this.ds[k] * this.dz[k] : 0);
    }
  }

  longestStep(): number {
    let rate: number = 0;
    for (let k = 0; k < this.count; k++) {
      rate = Math.max(rate, Math.max(-this.ds[k] / this.s[k], -this.dz[k] / this.z[k]));
    }
    return 1 / rate;
  }

  move(step: number): void {
    for (let k = 0; k < this.count; k++) {
      this.binds[k] = this.ds[k] / this.s[k] < this.dz[k] / this.z[k] ? 1 : 0;
      this.s[k] += step * this.ds[k];
      this.z[k] += step * this.dz[k];
    }
  }
}
