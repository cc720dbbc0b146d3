import { ZERO, type Residuals } from './residual';

/** Below this residual, more accuracy is not to be had. */
export const ROUNDING = 1e-14;
/** The strategies' estimated error may be this many times `tol`. */
const ERROR_ALLOWANCE = 10;
/** Ill-conditioning lowers the tolerance by this factor at most, and only until a run has been idle this long. */
const MOST_AMPLIFICATION = 1e3;
const IDLE = 200;
const PROBES = { first: 12, period: 256 };

/** The residual at which a point is worth a certificate. It is `tol` or less. */
export interface Tolerance {
  /** Shrinks when a certificate objects. */
  strictness: number;
  /** The gain that the last certificate objected to, and by what factor it was too large. */
  gain: number;
  excess: number;
  /** A coordinate below this part of its unit may be 0. It shrinks when one proves not to be. */
  zero: number;
  /** Whether players may rest on cusps: once the attempt has tried to stop, or if it began at their best responses. */
  cusps: boolean;
  /** The strategies' error for each unit of residual: how far they moved while it last fell tenfold, over what it was. */
  amplification: number;
  decade: { point: Float64Array; residual: number; iteration: number };
}

export function startTolerance(point: Float64Array, residual: number, cusps: boolean): Tolerance {
  return {
    strictness: 1,
    gain: Infinity,
    excess: Infinity,
    zero: ZERO,
    cusps,
    amplification: 1,
    decade: { point: point.slice(), residual, iteration: 0 },
  };
}

export function targetResidual({ strictness, amplification, excess }: Tolerance, tol: number, idle: number): number {
  const wanted = idle > IDLE ? 1 : ERROR_ALLOWANCE / Math.min(amplification, MOST_AMPLIFICATION * ERROR_ALLOWANCE);
  // A run that cannot get the digits that an objection asked for goes back for a verdict.
  const demanded = idle > IDLE && excess > 10 ? 1 : Math.max(strictness, Math.min(1, ROUNDING / (2 * tol)));
  return tol * Math.min(demanded, Math.max(wanted, Math.min(1, 1e-13 / tol)));
}

/** The residual rests on the players' scalings, which are measured at first, at each tenfold fall, and now and then. */
export function isProbeDue({ decade }: Tolerance, iteration: number, isLinear = false): boolean {
  return (
    (iteration < PROBES.first && !isLinear) || iteration === decade.iteration + 1 || iteration % PROBES.period === 0
  );
}

/** What the point that the residuals judged last shows of the amplification, if its residual is a tenfold fall. */
export function amplificationAt(
  { decade }: Tolerance,
  residuals: Residuals,
  point: Float64Array,
  residual: number,
): number | undefined {
  return residual < decade.residual / 10 ? residuals.separation(point, decade.point) / decade.residual : undefined;
}

/** Takes note of the point that the residuals judged last. */
export function calibrate(
  tolerance: Tolerance,
  residuals: Residuals,
  point: Float64Array,
  residual: number,
  iteration: number,
): void {
  const { decade } = tolerance;
  const amplification = amplificationAt(tolerance, residuals, point, residual);
  if (amplification === undefined) return;
  tolerance.amplification = amplification;
  decade.point.set(point);
  Object.assign(decade, { residual, iteration });
}
