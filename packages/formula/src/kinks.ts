/**
 * The steps max(a, b) and min(a, b) of a formula, each read as λ·a + (1 − λ)·b. Every array has one entry a kink.
 *
 * A free kink takes the side that is larger (for max). Otherwise λ = clip(weight + stiffness·gap) to [0, 1]: with
 * no stiffness the branches are mixed in a fixed ratio, and with some the corner is rounded as in the method of
 * multipliers.
 */
export class Kinks {
  /** NaN for a free kink. */
  readonly weight: Float64Array;
  readonly stiffness: Float64Array;
  /** λ, at the last evaluation. */
  readonly share: Float64Array;
  /** By how much a beats b, at the last evaluation. */
  readonly gap: Float64Array;

  constructor(readonly count: number) {
    this.weight = new Float64Array(count).fill(NaN);
    this.stiffness = new Float64Array(count);
    this.share = new Float64Array(count);
    this.gap = new Float64Array(count);
  }

  /** Frees every kink, so that the formula has its true value. */
  release(): void {
    for (let k = 0; k < this.count; k++) {
      this.weight[k] = NaN;
      this.stiffness[k] = 0;
    }
  }

  /** Fixes every kink at the mix of the last evaluation. */
  pin(): void {
    for (let k = 0; k < this.count; k++) {
      this.weight[k] = this.share[k];
      this.stiffness[k] = 0;
    }
  }
}
