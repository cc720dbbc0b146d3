import type { Gauge } from './gauge';

/** The strategies' estimated error may be this many times `tol`. */
const ERROR_ALLOWANCE = 10;
/** Ill-conditioning lowers the target by this factor at most, and only until a run has been idle this long. */
const MOST_AMPLIFICATION = 1e3;
const IDLE = 200;

/** The residual at which a point is worth a certificate. It is `tol` or less. */
export interface Target {
  /** Shrinks when a certificate objects. */
  strictness: number;
  /** The strategies' error for each unit of residual: how far they moved while it last fell tenfold, over what it was. */
  amplification: number;
  decade: { point: Float64Array; residual: number };
}

export function startTarget(point: Float64Array, residual: number): Target {
  return { strictness: 1, amplification: 1, decade: { point: point.slice(), residual } };
}

export function targetResidual({ strictness, amplification }: Target, tol: number, idle: number): number {
  const wanted = idle > IDLE ? 1 : ERROR_ALLOWANCE / Math.min(amplification, MOST_AMPLIFICATION * ERROR_ALLOWANCE);
  return tol * Math.min(strictness, Math.max(wanted, Math.min(1, 1e-13 / tol)));
}

/** Takes note of the point that the gauge judged last. */
export function calibrate(target: Target, gauge: Gauge, point: Float64Array, residual: number): void {
  const { decade } = target;
  if (!(residual < decade.residual / 10)) return;
  target.amplification = gauge.separation(point, decade.point) / decade.residual;
  decade.point.set(point);
  decade.residual = residual;
}
