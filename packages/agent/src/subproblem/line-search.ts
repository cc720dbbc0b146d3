/** A function of one variable at a point. */
export class Probe {
  t = 0;
  /** NaN where the function or its slope is not finite. */
  value = 0;
  noise = 0;
  slope = 0;
  curvature = 0;
  /** The gap of each sharp kink. */
  readonly gaps: number[] = [];
}

export interface Curve {
  probe(t: number, into: Probe): void;
}

/** The first kink that has changed sides between two points, or −1. */
export function crossing(a: Probe, b: Probe): number {
  for (let k = 0; k < a.gaps.length; k++) if (Math.sign(a.gaps[k]) !== Math.sign(b.gaps[k])) return k;
  return -1;
}

const TINY = 1e-300;

/** Halves an interval: in length if its ends are alike in size, and otherwise in orders of magnitude. */
function split(a: number, b: number, shrink: number): number {
  const small = Math.min(Math.abs(a), Math.abs(b));
  const large = Math.max(Math.abs(a), Math.abs(b));
  if (Math.sign(a) * Math.sign(b) < 0) return 0;
  if (large < 4 * small) return a + (b - a) / 2;
  return Math.sign(a + b) * (small > 0 ? Math.sqrt(small) * Math.sqrt(large) : Math.max(TINY, large * shrink));
}

/** Whether Newton's step from `from` has landed within rounding of a zero of the slope. */
function landed(from: Probe, to: Probe): boolean {
  const step = Math.abs(to.t - from.t);
  const error = step * Math.abs(to.curvature / from.curvature - 1);
  const close = step <= 1e-7 * Math.abs(to.t) || Math.abs(to.slope) <= 1e-15 * Math.abs(from.slope);
  return close && error <= Number.EPSILON * Math.abs(to.t) && crossing(from, to) < 0;
}

/**
 * Walks downhill to the first zero of the slope, or jump over zero, that it meets. Newton's steps are safeguarded by a
 * bracket. Values serve only to notice a hill, so the result is as accurate as the slopes are.
 */
export class LineSearch {
  /** The last point with a falling slope. The caller probes the start into it. */
  near = new Probe();
  /** A point beyond the minimum. */
  far = new Probe();
  /** Whether the search ended with `near` and `far` next to each other. */
  closed = false;
  private spare = new Probe();

  /**
   * Goes no further than `end`, steps `reach` at first if curvature is no guide, and stops at a slope within `enough`.
   * It does not tell apart points that are within `grain`.
   */
  descend(curve: Curve, end: number, reach: number, enough = 0, grain = 0): Probe {
    const sign = Math.sign(end - this.near.t);
    let last = this.near;
    let bracketed = (this.closed = false);
    let stride = Infinity;
    let [growth, shrink, nudge] = [2, 0.5, 1];
    for (let count = 0; count < 500; count++) {
      const { near, far, spare: next } = this;
      const newton = last.curvature > 0 && last.curvature < Infinity ? last.t - last.slope / last.curvature : NaN;
      if (newton === last.t && last === near) return last;
      const quick = Math.abs(newton - last.t) <= stride / 2;
      let t = newton;
      if (!bracketed) {
        if (!quick)
          t = near.t + sign * (count === 0 ? reach : Math.max(growth * stride, Math.abs(newton - near.t) || 0));
        if (!quick) growth = Math.min(1024, 2 * growth);
        if (t === near.t) t += sign * Math.max(TINY, Number.EPSILON * Math.abs(t));
        if (!(sign * t < sign * end)) t = end;
      } else {
        const width = Math.abs(far.t - near.t);
        const resolution = Math.max(TINY, grain, Number.EPSILON * Math.min(Math.abs(near.t), Math.abs(far.t)));
        if ((this.closed = width <= 2 * resolution)) return near;
        if (newton === last.t) t -= sign * resolution;
        else if (!(quick && sign * t > sign * near.t && sign * t < sign * far.t)) {
          const k = count % 6 === 5 ? -1 : crossing(near, far);
          t = k < 0 ? NaN : near.t + (far.t - near.t) * (near.gaps[k] / (near.gaps[k] - far.gaps[k]));
          // The kink is found, but not yet bracketed: step just over it.
          const margin = nudge * Math.max(TINY, Number.EPSILON * Math.abs(t));
          const over =
            Math.abs(t - near.t) < margin
              ? near.t + sign * margin
              : Math.abs(t - far.t) < margin
                ? far.t - sign * margin
                : t;
          if (over !== t && k >= 0) nudge *= 4;
          t = margin < width / 2 ? over : split(near.t, far.t, shrink);
          if (!(margin < width / 2) && near.t * far.t === 0) shrink *= shrink;
        }
      }
      curve.probe(t, next);
      const downhill = next.value <= near.value + near.noise + next.noise;
      if (downhill && (Math.abs(next.slope) <= enough || (t === newton && landed(last, next)))) return next;
      stride = Math.abs(t - last.t);
      if (downhill && sign * next.slope < 0) {
        [this.near, this.spare] = [next, near];
        if (t === end) return next;
      } else {
        [this.far, this.spare] = [next, far];
        bracketed = true;
        if (!downhill) next.curvature = sign * next.slope > 0 && next.value === next.value ? next.curvature : NaN;
      }
      last = next;
    }
    return this.near;
  }
}
