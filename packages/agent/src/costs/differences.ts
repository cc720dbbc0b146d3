/** A derivative, the step that gave it, and an estimate of its error. */
export interface Estimate {
  slope: number;
  step: number;
  error: number;
  /** The part of `error` that is rounding, and so falls as the step grows. */
  rounding: number;
  /** The size of the slopes across the points used. */
  scale: number;
}

/** Sixth-order weights on seven points for the derivative at the middle one, and at the first. */
const CENTRAL = [-1 / 60, 3 / 20, -3 / 4, 0, 3 / 4, -3 / 20, 1 / 60];
const ONE_SIDED = [-49 / 20, 6, -15 / 2, 20 / 3, -15 / 4, 6 / 5, -1 / 6];
/** The fifth and sixth differences, which estimate what the weights miss. */
const FIFTH = [-1 / 2, 2, -5 / 2, 0, 5 / 2, -2, 1 / 2];
const SIXTH = [1, -6, 15, -20, 15, -6, 1];

/** From the points (first + k)·step for k = 0, …, 6, where `first` is −3 or 0. */
function stencil(f: (t: number) => number, atZero: number, first: number, step: number): Estimate {
  const rises = CENTRAL.map((_, k) => (k + first === 0 ? 0 : f((first + k) * step) - atZero));
  const weighed = (weights: number[]): number => weights.reduce((sum, w, k) => sum + w * rises[k], 0) / step;
  const [sixth, spread] = [Math.abs(weighed(SIXTH)), Math.max(...rises.map(Math.abs))];
  const truncation = first === 0 ? sixth / 6 : (Math.abs(weighed(FIFTH)) + sixth) / 30;
  const rounding = ((first === 0 ? 8 : 1) * Number.EPSILON * (Math.abs(atZero) + spread)) / Math.abs(step);
  const error = truncation + rounding;
  const slope = weighed(first === 0 ? ONE_SIDED : CENTRAL);
  return {
    slope,
    step: Math.abs(step),
    error: error >= 0 ? error : Infinity,
    rounding,
    scale: spread / Math.abs(step),
  };
}

/**
 * f′(0), from values of f between `from` ≤ 0 and `to` ≥ 0 alone. The step starts near `size`/128 and moves down and up
 * a ladder to where the error is least, so that no scale is assumed. Steps are powers of 2, which add without rounding.
 */
export function derivative(f: (t: number) => number, atZero: number, from: number, to: number, size: number): Estimate {
  const at = (step: number): Estimate => {
    let best: Estimate = { slope: NaN, step, error: Infinity, rounding: 0, scale: 0 };
    if (3 * step <= Math.min(to, -from)) best = stencil(f, atZero, -3, step);
    if (best.error === Infinity && 6 * step <= to) best = stencil(f, atZero, 0, step);
    if (best.error === Infinity && 6 * step <= -from) best = stencil(f, atZero, 0, -step);
    return best;
  };
  const longest = Math.max(to, -from) / 6;
  if (!(longest > 0)) return { slope: 0, step: 0, error: 0, rounding: 0, scale: 0 };
  const accurate = ({ error, scale }: Estimate): boolean => error < 1e-12 * scale;
  const start = at(2 ** Math.floor(Math.log2(Math.min(longest, size / 128 || 1 / 128))));
  let best = start;
  for (let last = start, rung = 0; !accurate(best) && 8 * last.rounding < best.error && rung < 24; rung++) {
    last = at(last.step / 4);
    // Values that no longer differ at all have sunk into their own rounding.
    if (last.scale === 0 && last.error < Infinity && best.error < Infinity) break;
    if (last.error < best.error / 2) best = last;
  }
  if (best !== start) return best;
  for (let step = start.step, rung = 0; !accurate(best) && 2 * step <= longest && rung < 24; rung++) {
    const flat = best.scale === 0;
    step = Math.min(
      step * (flat ? 2 ** 12 : best.error > 1e-6 * best.scale ? 64 : 4),
      2 ** Math.floor(Math.log2(longest)),
    );
    const next = at(step);
    if (!(next.error < best.error || (flat && next.error < 1e-3 * next.scale) || next.scale === 0)) break;
    if (next.error === Infinity || (flat && step > 2 ** 24)) break;
    best = next;
  }
  return best;
}
