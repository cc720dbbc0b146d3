import type { int } from '../../portable';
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
  slope: number = 0;
  /** The curvature from the coordinates that stay free, and the list of those that enter or leave. */
  private steady: number = 0;
  private count: int = 0;
  private readonly coordinate: Int32Array;
  private readonly enters: Float64Array;
  private readonly stays: Float64Array;
  private readonly curvature: Float64Array;
  /** The kink before the top. */
  private before: number = 0;

  constructor(private readonly state: DualState) {
    this.coordinate = new Int32Array(state.n);
    this.enters = new Float64Array(state.n);
    this.stays = new Float64Array(state.n);
    this.curvature = new Float64Array(state.n);
  }

  begin(): void {
    this.steady = 0;
    this.count = 0;
  }

  /** Takes note that uⱼ moves at this rate, for steps up to `limit`. */
  add(j: int, rate: number, limit: number): void {
    const state = this.state;
    const room = rate > 0 ? state.upper[j] - state.x[j] : state.x[j] - state.lower[j];
    if (rate === 0 || room === 0) return;
    const speed = Math.abs(rate);
    const gap = Math.abs(state.u[j] - state.x[j]);
    if (gap > limit * speed) return;
    const curvature = state.metric[j] * rate * rate;
    if (gap === 0 && room >= limit * speed) this.steady += curvature;
    else {
      const k = this.count++;
      this.coordinate[k] = j;
      this.enters[k] = gap / speed;
      this.stays[k] = room / speed;
      this.curvature[k] = curvature;
    }
  }

  /** The step to the top, for a slope of `rising` at first. A slope below `level` counts as 0. */
  top(rising: number, level: number, limit: number): number {
    const count = this.count;
    const enters = this.enters;
    const stays = this.stays;
    let low: number = 0;
    let high = limit;
    let slope = rising;
    for (let visit = 0, k = 0; visit < 2 * count; visit++) {
      const kink = visit & 1 ? enters[k] + stays[k] : enters[k];
      if (visit & 1) k = (k + STRIDE) % count;
      if (!(kink > low && kink < high)) continue;
      const there = rising - this.fall(kink);
      if (there > level) {
        low = kink;
        slope = there;
      } else high = kink;
    }
    let bend = this.steady;
    for (let k = 0; k < count; k++) if (enters[k] <= low && enters[k] + stays[k] > low) bend += this.curvature[k];
    this.before = low;
    const step = Math.min(high, low + slope / bend);
    this.slope = step === limit ? slope - (bend === 0 ? 0 : bend * (step - low)) : 0;
    return step === Infinity ? low : step;
  }

  /** After the move to the top: puts u within its bounds wherever it should be so but for rounding. */
  land(step: number): void {
    const state = this.state;
    for (let k = 0; k < this.count; k++) {
      const j = this.coordinate[k];
      if (this.enters[k] <= step && this.enters[k] + this.stays[k] > this.before) {
        state.u[j] = Math.min(state.upper[j], Math.max(state.lower[j], state.u[j]));
      }
    }
  }

  private fall(step: number): number {
    const enters = this.enters;
    const stays = this.stays;
    let sum = this.steady * step;
    for (let k = 0; k < this.count; k++) {
      if (step >= enters[k]) sum += this.curvature[k] * (step >= enters[k] + stays[k] ? stays[k] : step - enters[k]);
    }
    return sum;
  }
}
