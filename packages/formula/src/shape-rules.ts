import { ENTIRE, hull, interval, ONE, plus, raised, scaled, times, ZERO, type Interval } from './interval';

export const CONSTANT = -1;
export const SEVERAL = -2;

/** What is proved of a step over a box. */
export interface Shape {
  range: Interval;
  /** The one varying slot, or affine step, that it is a function of; or CONSTANT, or SEVERAL. */
  argument: number;
  /** The first and second derivatives by that argument. A kink adds an unbounded amount to the second. */
  slope: Interval;
  curvature: Interval;
  convex: boolean;
  concave: boolean;
}

/** The composition rules and the interval of the second derivative each tell the other what they have found. */
export function shape(
  range: Interval,
  argument: number,
  slope: Interval,
  second: Interval,
  convex: boolean,
  concave: boolean,
): Shape {
  if (argument === CONSTANT) return { range, argument, slope: ZERO, curvature: ZERO, convex: true, concave: true };
  if (argument === SEVERAL) slope = second = ENTIRE;
  convex ||= second.lo >= 0;
  concave ||= second.hi <= 0;
  const curvature = interval(convex ? Math.max(0, second.lo) : second.lo, concave ? Math.min(0, second.hi) : second.hi);
  return { range, argument, slope, curvature: convex && concave ? ZERO : curvature, convex, concave };
}

export const fixed = (range: Interval): Shape => shape(range, CONSTANT, ZERO, ZERO, true, true);
export const unknown = (range: Interval, argument: number): Shape =>
  shape(range, argument, ENTIRE, ENTIRE, false, false);

export function common(a: Shape, b: Shape): number {
  return a.argument === CONSTANT
    ? b.argument
    : b.argument === CONSTANT || a.argument === b.argument
      ? a.argument
      : SEVERAL;
}

export function sum(a: Shape, b: Shape): Shape {
  const [convex, concave] = [a.convex && b.convex, a.concave && b.concave];
  return shape(
    plus(a.range, b.range),
    common(a, b),
    plus(a.slope, b.slope),
    plus(a.curvature, b.curvature),
    convex,
    concave,
  );
}

export function negative(a: Shape): Shape {
  return shape(scaled(-1, a.range), a.argument, scaled(-1, a.slope), scaled(-1, a.curvature), a.concave, a.convex);
}

/** h(a), from the ranges of h, h′ and h″ over the range of a. */
function composed(a: Shape, h: Interval, first: Interval, second: Interval): Shape {
  const affine = a.convex && a.concave;
  const rising = first.lo >= 0;
  const falling = first.hi <= 0;
  return shape(
    h,
    a.argument,
    times(first, a.slope),
    plus(times(second, raised(a.slope, 2)), times(first, a.curvature)),
    second.lo >= 0 && (affine || (rising && a.convex) || (falling && a.concave)),
    second.hi <= 0 && (affine || (rising && a.concave) || (falling && a.convex)),
  );
}

export function multiplied(a: Shape, b: Shape): Shape {
  const range = times(a.range, b.range);
  if (a.argument === CONSTANT) return composed(b, range, a.range, ZERO);
  if (b.argument === CONSTANT) return composed(a, range, b.range, ZERO);
  const slope = plus(times(a.slope, b.range), times(a.range, b.slope));
  const outer = plus(times(a.curvature, b.range), times(a.range, b.curvature));
  return shape(range, common(a, b), slope, plus(outer, scaled(2, times(a.slope, b.slope))), false, false);
}

/** h(a) for an h that is defined from 0 upwards. That leaves a convex domain only if a is concave or stays there. */
function fromZero(a: Shape, h: (base: Interval) => Shape): Shape {
  const result = h(interval(Math.max(0, a.range.lo), Math.max(0, a.range.hi)));
  return a.range.lo >= 0 || a.concave ? result : unknown(result.range, a.argument);
}

export function power(a: Shape, p: number): Shape {
  if (a.argument === CONSTANT && a.range.lo === a.range.hi) return fixed(interval(a.range.lo ** p, a.range.lo ** p));
  const over = (base: Interval): Shape =>
    composed(a, raised(base, p), scaled(p, raised(base, p - 1)), scaled(p * (p - 1), raised(base, p - 2)));
  return Number.isInteger(p) ? over(a.range) : fromZero(a, over);
}

export function exponential(a: Shape): Shape {
  const range = interval(Math.exp(a.range.lo), Math.exp(a.range.hi));
  return composed(a, range, range, range);
}

const logarithms = ({ lo, hi }: Interval): Interval => interval(Math.log(lo), Math.log(hi));

export function logarithm(a: Shape): Shape {
  return fromZero(a, (base) => composed(a, logarithms(base), raised(base, -1), scaled(-1, raised(base, -2))));
}

/** a·log(a), whose convexity the product rule cannot see. */
export function entropy(a: Shape): Shape {
  return fromZero(a, (base) => {
    const [p, q] = [base.lo, base.hi].map((end) => end && end * Math.log(end));
    const least = base.lo < 1 / Math.E && base.hi > 1 / Math.E ? -1 / Math.E : Math.min(p, q);
    return composed(a, interval(least, Math.max(p, q)), plus(logarithms(base), ONE), raised(base, -1));
  });
}

export function hyperbolicTangent(a: Shape): Shape {
  const range = interval(Math.tanh(a.range.lo), Math.tanh(a.range.hi));
  const slope = plus(ONE, scaled(-1, raised(range, 2)));
  return composed(a, range, slope, scaled(-2, times(range, slope)));
}

/** The range of sin(t + phase). */
function sines({ lo, hi }: Interval, phase: number): Interval {
  const reaches = (angle: number): boolean =>
    Math.ceil((lo + phase - angle) / (2 * Math.PI)) <= Math.floor((hi + phase - angle) / (2 * Math.PI));
  const [p, q] = [Math.sin(lo + phase), Math.sin(hi + phase)];
  return interval(reaches(-Math.PI / 2) ? -1 : Math.min(p, q), reaches(Math.PI / 2) ? 1 : Math.max(p, q));
}

/** sin(a + phase). */
export function sine(a: Shape, phase: number): Shape {
  const range = sines(a.range, phase);
  return composed(a, range, sines(a.range, phase + Math.PI / 2), scaled(-1, range));
}

/** √(a² + b²), which is convex if |a| and |b| are. */
export function euclidean(a: Shape, b: Shape): Shape {
  const range = raised(plus(raised(a.range, 2), raised(b.range, 2)), 0.5);
  const convex = [a, b].every(
    (it) => (it.convex || it.range.hi <= 0) && (it.concave || it.range.lo >= 0) && (it.convex || it.concave),
  );
  // The derivative by a is a/√(a² + b²), which rises with a and is largest in size where |b| is least.
  const part = ({ range: { lo, hi }, slope }: Shape, other: Shape): Interval => {
    const rest = raised(raised(other.range, 2), 0.5);
    const cosine = (at: number, beside: number): number => Math.sign(at) / Math.hypot(1, beside / at);
    const [least, most] = [cosine(lo, lo < 0 ? rest.lo : rest.hi), cosine(hi, hi > 0 ? rest.lo : rest.hi)];
    return times(interval(least >= -1 ? least : -1, most <= 1 ? most : 1), slope);
  };
  const slope = plus(part(a, b), part(b, a));
  return shape(range, common(a, b), slope, ENTIRE, convex, false);
}

export function larger(a: Shape, b: Shape): Shape {
  if (a.range.lo >= b.range.hi) return a;
  if (b.range.lo >= a.range.hi) return b;
  const range = interval(Math.max(a.range.lo, b.range.lo), Math.max(a.range.hi, b.range.hi));
  const curvature = interval(Math.min(a.curvature.lo, b.curvature.lo), Infinity);
  return shape(range, common(a, b), hull(a.slope, b.slope), curvature, a.convex && b.convex, false);
}
