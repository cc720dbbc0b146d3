import type { Hessian } from '../qp/hessian';

/** The vector with `value[k]` at position `index[k]`. Positions ascend. */
export interface SparseVector {
  index: ArrayLike<number>;
  value: ArrayLike<number>;
}

/** A smooth function of the coordinates in `index`. Every method takes the whole point. */
export interface SmoothFunction {
  /** The coordinates that it reads, ascending. Gradients are laid out like this list. */
  readonly index: ArrayLike<number>;
  readonly linear: boolean;
  value(x: Float64Array): number;
  /** The result may be overwritten by the next call, unless the function is linear. */
  gradient(x: Float64Array): Float64Array;
  /** By positions in `index`. The caller may keep it and change its numbers. */
  hessian(x: Float64Array): Hessian;
}

/** g(x) <= 0 for a convex g, or g(x) = 0 for a linear one. */
export interface Restriction {
  g: SmoothFunction;
  equality: boolean;
  /** It ties together parts of the set that are otherwise independent. This only tells the solver how to go about it. */
  coupling?: boolean;
}

/** Coordinates `start` to `start + size - 1` are non-negative and add up to 1. */
export interface Simplex {
  start: number;
  size: number;
}

export interface SetDescription {
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
  simplices: Simplex[];
  restrictions: Restriction[];
}

/** The penalty ½·slope·(row·x − target)²: a rank-one addition to a diagonal metric. */
export interface RankOneTerm {
  /** Pass the same `index` array from call to call, unchanged, and the set keeps its layout. */
  row: SparseVector;
  slope: number;
  target: number;
  /** As for a restriction, but true unless it is given. */
  coupling?: boolean;
}

export interface Guess {
  /** A point of the set near the result. The face on which it lies is the first guess of the result's. */
  near?: Float64Array;
  /**
   * Lets a long search end once a step is this part of the way from `near`. The result may then break the `coupling`
   * restrictions by a little. It meets all others.
   */
  accuracy?: number;
  /** Lets a long search end at a point of the set that is not the nearest, whose multipliers then say nothing. */
  anyPoint?: boolean;
}

export interface ProjectionOptions extends Guess {
  /** Positive weights c of the norm Σ cⱼ(xⱼ − vⱼ)². All 1 by default. */
  metric?: Float64Array;
  lowRank?: RankOneTerm[];
  /** One for each restriction: a guess on the way in (used for the linear ones), the projection's own on the way out. */
  multipliers?: Float64Array;
}

/**
 * The derivative of a projection, on the face where it landed: writes to `out` how the result moves when the
 * point moves by `dv` and the rank-one terms' targets by `dTargets`, and to `dMultipliers` how the restrictions' multipliers
 * do. Where those are not unique, only the multipliers of an independent choice of restrictions move.
 */
export type Derivative = (
  dv: Float64Array,
  out: Float64Array,
  dTargets?: ArrayLike<number>,
  dMultipliers?: Float64Array,
) => void;

/** A closed convex set. Results depend on the arguments alone, never on earlier calls, so that runs repeat exactly. */
export interface ConvexSet {
  readonly dimension: number;
  /** Whether the last projection onto a large set took dozens of factorizations, or stopped short. Others near it would too. */
  readonly wasHard: boolean;
  /**
   * Writes the nearest point to `out`, which may be `v`. The derivative holds until the next call on any set.
   * Gives NaN for data that hold NaN or overflow. Throws `EmptySet` and `SolverFailure`.
   */
  project(v: Float64Array, out: Float64Array, options?: ProjectionOptions): Derivative;
  /**
   * Writes to `out`, which may be `center`, the point u where ½(u − center)ᵀH(u − center) + gradient·(u − center) is
   * least. H must be positive definite. The face on which `center` lies is the first guess of the answer's.
   * `multipliers` and failures are as in a projection.
   */
  minimize(
    hessian: Hessian,
    gradient: Float64Array,
    center: Float64Array,
    out: Float64Array,
    multipliers?: Float64Array,
  ): void;
  /** Writes to `out` the projection of `d` onto the tangent cone at `x`. A face within rounding of `x` counts as met. */
  projectTangent(x: Float64Array, d: Float64Array, out: Float64Array, metric?: Float64Array): void;
}
