/** Inequalities with their slacks s and multipliers z. Those of the lower bounds, the upper bounds and the rows are alike. */
export class Pairs {
  /** Where each one's coordinate or row is. */
  readonly at: number[] = [];
  s = new Float64Array(0);
  z = this.s;
  ds = this.s;
  dz = this.s;
  /** How far the inequality is from holding with its slack, and what s·z is to change by. */
  excess = this.s;
  aim = this.s;
  /** Whether the last step took more off the slack than off the multiplier (Tapia's indicator). */
  binds = new Uint8Array(0);

  /** `room` gives an inequality's true slack, and `least` the slack to start from at least. */
  start(gap: number, room: (at: number) => number, least: (at: number) => number): void {
    this.s = Float64Array.from(this.at, (at) => Math.max(room(at), least(at)));
    this.z = this.s.map((s) => gap / s);
    [this.ds, this.dz, this.excess, this.aim] = [0, 1, 2, 3].map(() => new Float64Array(this.at.length));
    this.binds = new Uint8Array(this.at.length);
  }

  /** Σ s·z after a step. */
  gap(step: number): number {
    const { s, z, ds, dz } = this;
    let sum = 0;
    for (let k = 0; k < s.length; k++) sum += (s[k] + step * ds[k]) * (z[k] + step * dz[k]);
    return sum;
  }

  /** The predictor aims at a gap of 0. The corrector aims at `gap`, and makes up for the predictor's second order. */
  aimAt(gap: number, isCorrector: boolean): void {
    const { s, z, ds, dz, aim } = this;
    for (let k = 0; k < s.length; k++) aim[k] = gap - s[k] * z[k] - (isCorrector ? ds[k] * dz[k] : 0);
  }

  longestStep(): number {
    const { s, z, ds, dz } = this;
    let rate = 0;
    for (let k = 0; k < s.length; k++) rate = Math.max(rate, -ds[k] / s[k], -dz[k] / z[k]);
    return 1 / rate;
  }

  move(step: number): void {
    const { s, z, ds, dz, binds } = this;
    for (let k = 0; k < s.length; k++) {
      binds[k] = +(ds[k] / s[k] < dz[k] / z[k]);
      s[k] += step * ds[k];
      z[k] += step * dz[k];
    }
  }
}
