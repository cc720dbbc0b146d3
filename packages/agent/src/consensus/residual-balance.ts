/** A factor changes by at most `step` in an epoch, and stays between `least` and 1. */
const FACTOR = { step: 3, least: 1 / 256 };

/**
 * ADMM's residual balancing. Where the players agree on an estimate and yet it keeps creeping, its penalty is too large:
 * most of them lie on their bounds, say, and do not respond as the penalty assumes.
 */
export class ResidualBalance {
  /** On the penalty of each total. */
  readonly factors: Float64Array;
  /** For each total the primal residual, and then for each the dual one: squared, and added up over the epoch. */
  private readonly residuals: Float64Array;

  constructor(totals: number) {
    this.factors = new Float64Array(totals).fill(1);
    this.residuals = new Float64Array(2 * totals);
  }

  /** Takes note of a round's differences along the player's links, and of its estimates' change since the last. */
  record(estimates: Float64Array, last: Float64Array, neighbours: Float64Array[]): void {
    const { residuals } = this;
    estimates.forEach((own, k) => {
      for (const theirs of neighbours) residuals[k] += (own - theirs[k]) ** 2 / 2;
      residuals[estimates.length + k] += 2 * neighbours.length * (own - last[k]) ** 2;
    });
  }

  /** The player's terms for the epoch that ends. */
  endEpoch(): Float64Array {
    const terms = this.residuals.slice();
    this.residuals.fill(0);
    return terms;
  }

  /** Estimates that swing with the strategies would pass for creeping, so a damped run is not balanced. */
  adopt(sums: Float64Array, isDamped: boolean): void {
    const { factors } = this;
    factors.forEach((factor, k) => {
      const change =
        Math.min(FACTOR.step, Math.max(1 / FACTOR.step, Math.sqrt(sums[k] / sums[factors.length + k]))) || 1;
      factors[k] = isDamped ? 1 : Math.min(1, Math.max(FACTOR.least, factor * change));
    });
  }
}
