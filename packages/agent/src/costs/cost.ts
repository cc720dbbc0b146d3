import type { Evaluator, Formula, InputSum, Shape } from '@kyfan/formula';
import type { Hessian, LinearMap } from '@kyfan/numerics';

/** The kinks of a cost that depend on the player's own coordinates. */
export type Kinked = Pick<Evaluator, 'kinks' | 'kinkForce' | 'kinkTerms' | 'kinkSlopes'>;

/** All second derivatives at once, for the price of a few evaluations. A cost without them is asked a `row` at a time. */
export interface SparseDerivatives extends Pick<Evaluator, 'hessian'> {
  rowNorms(): Pick<ReturnType<Evaluator['rowNorms']>, 'squares'>;
}

/** A weighted sum of derivatives by the inputs: of gradients, and of the results of `along`. */
export type CrossSum = Pick<InputSum, 'clear' | 'addGradient' | 'addChange' | 'total'>;

/**
 * A player's cost f(u) against given strategies of the others. Call `face`, then `evaluate`; the other members speak of
 * the last point evaluated. Vectors hold the own coordinates, then the inputs, and may run on beyond those. They are
 * overwritten by the next call on this cost, or on another row of its table.
 */
export interface Cost {
  /** Its degree as a polynomial in the own coordinates, or Infinity. */
  readonly degree: number;
  /** The same, while its kinks are pinned. */
  readonly pinnedDegree?: number;
  /** Whether `row` and `along` give the same at every strategy of the player, while its kinks are pinned. */
  readonly steady: boolean;
  /** The derivative of the gradient by the inputs, where it is one matrix at all points. */
  readonly mixed?: LinearMap;
  readonly kinked?: Kinked;
  readonly sparse?: SparseDerivatives;
  /** Every cost of a degree above 2 has one. */
  readonly crossSum?: CrossSum;
  /** Only its own coordinates are sure to be filled. */
  readonly gradient: Float64Array;
  /** 1 for each own coordinate that it depends on, if that is known. A state of charge, say, is often in no cost. */
  readonly isRead?: Uint8Array;
  /**
   * Fixes the inputs, given the values of the player's `reads` and its strategy x in the same profile. Frees all kinks.
   * With `cusps`, a steep slope stands in for the infinite one where the cost rises as √u does from 0. If `isRough`,
   * what depends on the inputs need only be right to single precision.
   */
  face(x: Float64Array, reads: Float64Array, cusps?: boolean, isRough?: boolean): void;
  /** Returns f(u) less `offset()`, and fills `gradient`. */
  evaluate(u: Float64Array): number;
  /** Leaves the slopes on and near cusps out of `gradient`, `wholeGradient` and `terms`. False if there are none. */
  flattenCusps?(): boolean;
  /** The part of the cost that no choice of the player changes, and that was taken out to keep the rest accurate. */
  offset(): number;
  /** How large the terms of the value are. Its rounding error is about ε times this. */
  terms(): number;
  /** The same for each own coordinate's entry of `gradient`, if they are known. */
  gradientTerms?(): Float64Array;
  /** The gradient with its inputs too. */
  wholeGradient(): Float64Array;
  /** The derivative of the gradient by own coordinate j. Its inputs are sure to be filled only if `whole`. */
  row(j: number, whole: boolean): Float64Array;
  /** The same, along a direction of the own coordinates. */
  along(direction: Float64Array, whole: boolean): Float64Array;
  /** Whether no part of its formula is at the edge of its domain, or infinite. */
  isRegular?(): boolean;
  /** Its simplified formula, which the rows of a table share, and the values of that formula's slots. */
  written?(): { formula: Formula; slots: ArrayLike<number> };
  /** What rules and intervals prove of the cost over a box of the own coordinates. */
  shape?(lower: ArrayLike<number>, upper: ArrayLike<number>): Shape;
  /** The Hessian of the cost's quadratic summands, if the other summands are provably convex over the box. */
  hessianBesideConvex?(lower: ArrayLike<number>, upper: ArrayLike<number>): Hessian | undefined;
}
