import { product } from './forward';

/** The numbers from `lo` to `hi`. The ends are rounded to nearest, so what intervals prove holds up to rounding. */
export interface Interval {
  readonly lo: number;
  readonly hi: number;
}

export const ZERO: Interval = { lo: 0, hi: 0 };
export const ONE: Interval = { lo: 1, hi: 1 };
export const ENTIRE: Interval = { lo: -Infinity, hi: Infinity };

/** An end that is NaN is unknown, and so unbounded. */
export function interval(lo: number, hi: number): Interval {
  return { lo: lo === lo ? lo : -Infinity, hi: hi === hi ? hi : Infinity };
}

export function plus(a: Interval, b: Interval): Interval {
  return a === ZERO ? b : b === ZERO ? a : interval(a.lo + b.lo, a.hi + b.hi);
}

export function scaled(factor: number, a: Interval): Interval {
  if (factor === 0 || a === ZERO) return ZERO;
  return factor > 0 ? interval(factor * a.lo, factor * a.hi) : interval(factor * a.hi, factor * a.lo);
}

export function times(a: Interval, b: Interval): Interval {
  if (a === ZERO || b === ZERO) return ZERO;
  if (a === ONE || b === ONE) return a === ONE ? b : a;
  const p = product(a.lo, b.lo);
  const q = product(a.lo, b.hi);
  const r = product(a.hi, b.lo);
  const s = product(a.hi, b.hi);
  return interval(Math.min(p, q, r, s), Math.max(p, q, r, s));
}

export function hull(a: Interval, b: Interval): Interval {
  return { lo: Math.min(a.lo, b.lo), hi: Math.max(a.hi, b.hi) };
}

/** aᵖ. Unless p is whole, `a` must not be negative. */
export function raised(a: Interval, p: number): Interval {
  if (p === 0 || a === ONE) return ONE;
  if (p === 1) return a;
  const straddles = a.lo < 0 && a.hi > 0;
  if (straddles && p < 0) return ENTIRE;
  // A zero end takes the sign of the side that the interval lies on.
  const lo = (a.lo === 0 ? 0 : a.lo) ** p;
  const hi = (a.hi === 0 && a.lo < 0 ? -0 : a.hi) ** p;
  return interval(straddles && p % 2 === 0 ? 0 : Math.min(lo, hi), Math.max(lo, hi));
}
