import type { BestResponse } from './best-response';
import { StrategySet } from '../subproblem/strategy-set';

/** The most pieces looked at. */
const BUDGET = 400;

/** A point inside a piece. An unbounded piece is cut ever further out, and a long one by orders of magnitude. */
function inside(from: number, to: number, center: number, size: number): number {
  const near = Math.min(to, Math.max(from, center));
  const far = to - near >= near - from ? to : from;
  const [a, b] = [near, far].map((end) => size + Math.abs(end - center));
  if (b < 8 * a) return from + (to - from) / 2;
  const distance = b < Infinity ? Math.sqrt(a) * Math.sqrt(b) : a * Math.min(1e6, (2 * a) / size);
  return near + Math.sign(far - near) * (distance - a);
}

/** Points ever closer to an end, which may be infinite. */
function towards(end: number, start: number, size: number): number[] {
  const stride = Math.sign(end) * Math.max(size, Math.abs(start), 1);
  return [1e2, 1e6, 1e15, 1e30].map((k) => (Number.isFinite(end) ? end + (start - end) / k : start + k * stride));
}

/**
 * Searches the whole interval of a player with one coordinate. A piece is dropped once intervals show that it holds
 * nothing better, or that the cost is monotone or convex on it, so that one descent settles it. True if none is left:
 * the best response is then global.
 */
export function branchAndBound(response: BestResponse): boolean {
  const { problem } = response;
  const { cost, set, tilt, x } = problem;
  const point = new Float64Array(1);
  const center = Math.abs(response.best[0] - x[0]) < 1e6 * response.size[0] ? response.best[0] : x[0];
  const descendWithin = (from: number, to: number, starts: number[]): boolean => {
    problem.set = new StrategySet([from], [to]);
    const started = starts.some((start) => {
      point[0] = start;
      return Number.isFinite(start) && response.respondFrom(point) !== 'stuck';
    });
    problem.set = set;
    return started;
  };
  const isBetter = (u: number): boolean =>
    response.evaluate(point.fill(u)) < response.value - response.gain - response.noise;
  const pieces = [[set.lower[0], set.upper[0]]];
  for (let k = 0; k < pieces.length; k++) {
    if (k === BUDGET) return false;
    const [from, to] = pieces[k];
    const middle = inside(from, to, center, response.size[0]);
    const { range, slope, convex } = cost.shape!([from], [to]);
    const [least, most] = [slope.lo + tilt[0], slope.hi + tilt[0]];
    const lowEnd = least >= 0 ? from : most <= 0 ? to : convex ? middle : NaN;
    if (lowEnd === lowEnd && descendWithin(from, to, [lowEnd, middle, from, to])) {
      // A descent towards an end that it cannot start from may halt on a terrace, as on that of u³ at 0.
      for (const u of convex ? [] : towards(lowEnd, middle, response.size[0]))
        if (isBetter(u)) descendWithin(from, to, [u]);
      continue;
    }
    point[0] = middle;
    const value = response.evaluate(point);
    if (value < response.value - response.gain - response.noise) descendWithin(from, to, [middle]);
    const byRange = range.lo + (tilt[0] && Math.min(tilt[0] * (from - x[0]), tilt[0] * (to - x[0])));
    const bySlope = value + Math.min(0, most * (from - middle), least * (to - middle));
    const level = response.value - response.gain - response.noise;
    if (!(byRange >= level || bySlope >= level)) pieces.push([from, middle], [middle, to]);
  }
  return true;
}
