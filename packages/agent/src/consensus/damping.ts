/** Steps that shrink by less than this from one epoch to the next, in their mean square, are not settling. */
const SETTLING = 0.9;
/** Steps that grow by more than this are diverging. */
const DIVERGING = 100;
/** A path that covers less than this part of its length, squared, goes back and forth. */
const STRAIGHT = 0.25;

/**
 * The factor on the regularization. The theorem needs it above a bound that no player knows, so all players double it
 * after an epoch in which the strategies swung without settling. They decide from the same sums, and so alike.
 */
export class Damping {
  /** How many numbers a player adds to an epoch's sums. */
  static readonly SUMS = 2;
  factor = 1;
  private steps = 0;
  private squares = 0;
  private readonly origin: Float64Array;
  private lastMean = Infinity;
  private hasJustDoubled = false;

  constructor(
    private readonly x: Float64Array,
    private readonly metric: Float64Array,
  ) {
    this.origin = x.slice();
  }

  /** Takes note of a step from x. */
  record(next: Float64Array): void {
    this.steps++;
    this.squares += this.squareFrom(next);
  }

  /** The player's terms for the epoch that ends: the mean square of its steps, and the square of its mean step. */
  endEpoch(): number[] {
    const steps = this.steps || 1;
    const terms = [this.squares / steps, this.squareFrom(this.origin) / steps ** 2];
    this.steps = this.squares = 0;
    this.origin.set(this.x);
    return terms;
  }

  /** The epoch after a doubling began under the old factor, so only divergence counts against it. */
  adopt([mean, net]: Float64Array): void {
    const isSwinging = net < STRAIGHT * mean && mean > (this.hasJustDoubled ? DIVERGING : SETTLING) * this.lastMean;
    if (isSwinging) this.factor *= 2;
    this.hasJustDoubled = isSwinging;
    this.lastMean = mean || Infinity;
  }

  private squareFrom(other: Float64Array): number {
    return this.x.reduce((sum, value, j) => sum + this.metric[j] * (value - other[j]) ** 2, 0);
  }
}
