import type { int } from '../../portable';
import { Gathered } from '../../sparse/scatter';

/** A weighted sum of rows, with its entries written out. It was made to stand for `row`, whose weight is 1. */
export class Combination {
  row: int = 0;
  readonly weights: Gathered = new Gathered();
  readonly entries: Gathered = new Gathered();

  /** The same sum of numbers that go by row, or 0 if that is within their rounding. */
  of(byRow: Float64Array, rounding: Float64Array | null): number {
    const weights = this.weights;
    let sum: number = 0;
    let noise: number = 0;
    for (let k = 0; k < weights.index.length; k++) {
      const term = weights.value[k] * byRow[weights.index[k]];
      sum += term;
      if (rounding !== null && term !== 0) noise += Math.abs(weights.value[k]) * rounding[weights.index[k]];
    }
    return Math.abs(sum) > noise ? sum : 0;
  }
}

/** A list that keeps the memory of the combinations that it has held. */
export class Combinations {
  count: int = 0;
  private readonly kept: Combination[] = [];

  at(k: int): Combination {
    return this.kept[k];
  }

  /** Appends one for the caller to fill in. */
  add(row: int): Combination {
    if (this.count === this.kept.length) this.kept.push(new Combination());
    const combination = this.kept[this.count++];
    combination.row = row;
    return combination;
  }
}
