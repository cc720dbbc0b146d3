import type { DualState } from './dual-state';

/** A prime. Stepping by it visits the kinks in an order that no data are likely to be sorted in. */
const STRIDE = 15_485_863;

/**
 * Finds the top of the dual along a ray, exactly. The slope falls linearly while a coordinate is between its bounds, so
 * it has a kink wherever one enters or leaves them. Each slope is summed afresh, since a running sum would lose the
 * heavy coordinates beside the light ones.
 */
export class LineSearch {
  /** The slope at the step that `top` returned. It is positive only where that is the limit, or the last kink. */
  slope = 0;
  /** The curvature from the coordinates that stay free, and the list of those that enter or leave. */
  private steady = 0;
  private count = 0;
  private readonly coordinate: Int32Array;
  private readonly enters: Float64Array;
  private readonly stays: Float64Array;
  private readonly curvature: Float64Array;
  /** The kink before the top. */
  private before = 0;

  constructor(private readonly state: DualState) {
    const n = state.x.length;
    this.coordinate = new Int32Array(n);
    [this.enters, this.stays, this.curvature] = [0, 1, 2].map(() => new Float64Array(n));
  }

  begin(): void {
    this.steady = this.count = 0;
  }

  /** Takes note that uⱼ moves at this rate, for steps up to `limit`. */
  add(j: number, rate: number, limit: number): void {
    const { u, x, lower, upper, metric } = this.state;
    const room = rate > 0 ? upper[j] - x[j] : x[j] - lower[j];
    if (rate === 0 || room === 0) return;
    const speed = Math.abs(rate);
    const gap = Math.abs(u[j] - x[j]);
    if (gap > limit * speed) return;
    const curvature = metric[j] * rate * rate;
    if (gap === 0 && room >= limit * speed) return void (this.steady += curvature);
    const k = this.count++;
    this.coordinate[k] = j;
    this.enters[k] = gap / speed;
    this.stays[k] = room / speed;
    this.curvature[k] = curvature;
  }

  /** The step to the top, for a slope of `rising` at first. A slope below `level` counts as 0. */
  top(rising: number, level: number, limit: number): number {
    const { count, enters, stays, curvature } = this;
    let low = 0;
    let high = limit;
    let slope = rising;
    for (let visit = 0, k = 0, stride = STRIDE % count; visit < 2 * count; visit++) {
      const kink = visit & 1 ? enters[k] + stays[k] : enters[k];
      if (visit & 1) k = (k + stride) % count;
      if (!(kink > low && kink < high)) continue;
      const there = rising - this.fall(kink);
      if (there > level) {
        low = kink;
        slope = there;
      } else high = kink;
    }
    let bend = this.steady;
    for (let k = 0; k < count; k++) if (enters[k] <= low && enters[k] + stays[k] > low) bend += curvature[k];
    this.before = low;
    const step = Math.min(high, low + slope / bend);
    this.slope = step === limit ? slope - (bend && bend * (step - low)) : 0;
    return step === Infinity ? low : step;
  }

  /** After the move to the top: puts u within its bounds wherever it should be so but for rounding. */
  land(step: number): void {
    const { u, lower, upper } = this.state;
    const { count, coordinate, enters, stays, before } = this;
    for (let k = 0; k < count; k++) {
      const j = coordinate[k];
      if (enters[k] <= step && enters[k] + stays[k] > before) u[j] = Math.min(upper[j], Math.max(lower[j], u[j]));
    }
  }

  private fall(step: number): number {
    const { count, enters, stays, curvature } = this;
    let sum = this.steady * step;
    for (let k = 0; k < count; k++) {
      if (step >= enters[k]) sum += curvature[k] * (step >= enters[k] + stays[k] ? stays[k] : step - enters[k]);
    }
    return sum;
  }
}
