import { ZERO, type Residuals } from './residual';
import type { Workspace } from '../workspace';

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
  /** The strategies' error for each unit of residual: how far they moved while it last fell tenfold, over what it was. */
  amplification: number;
  /** Whether the point stayed where it was while the residual last fell tenfold. */
  still: boolean;
  decade: { point: Float64Array; residual: number; iteration: number };
}

export function startTolerance(point: Float64Array, residual: number): Tolerance {
  return {
    strictness: 1,
    gain: Infinity,
    excess: Infinity,
    zero: ZERO,
    amplification: 1,
    still: false,
    decade: { point: point.slice(), residual, iteration: 0 },
  };
}

export function targetResidual({ strictness, amplification }: Tolerance, tol: number, idle: number): number {
  const wanted = idle > IDLE ? 1 : ERROR_ALLOWANCE / Math.min(amplification, MOST_AMPLIFICATION * ERROR_ALLOWANCE);
  return tol * Math.min(strictness, Math.max(wanted, Math.min(1, 1e-13 / tol)));
}

/** By what factor the unbounded variables have grown since an earlier point, at most. Sizes below 1 count as 1. */
function growthSince({ lower, upper }: Workspace, earlier: Float64Array, point: Float64Array): number {
  return lower.reduce(
    (most, from, j) =>
      upper[j] - from < Infinity ? most : Math.max(most, Math.abs(point[j]) / Math.max(1, Math.abs(earlier[j]))),
    1,
  );
}

/** The tolerance's `still`, once it has taken note of a point. */
function isStill(workspace: Workspace, { decade, still }: Tolerance, point: Float64Array, residual: number): boolean {
  return (still || residual < decade.residual / 10) && growthSince(workspace, decade.point, point) < 2;
}

/**
 * Whether a small residual may be due to the variables' size alone. In a race without an equilibrium the errors stay as
 * they are, and the residual falls only as the point grows. A run that converges makes it fall where it stands.
 * `foreseen` holds the sizes that the start gave reason to expect.
 */
export function mayBeFleeing(
  workspace: Workspace,
  tolerance: Tolerance,
  [foreseen, point]: Float64Array[],
  residual: number,
  tol: number,
): boolean {
  return residual * growthSince(workspace, foreseen, point) > tol && !isStill(workspace, tolerance, point, residual);
}

/** The residual rests on the players' scalings, which are measured at first, at each tenfold fall, and now and then. */
export function isProbeDue({ decade }: Tolerance, iteration: number): boolean {
  return iteration < PROBES.first || iteration === decade.iteration + 1 || iteration % PROBES.period === 0;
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
  if (!(residual < decade.residual / 10)) return;
  tolerance.still = isStill(residuals.workspace, tolerance, point, residual);
  tolerance.amplification = residuals.separation(point, decade.point) / decade.residual;
  decade.point.set(point);
  Object.assign(decade, { residual, iteration });
}
