import { costOf, type Cost } from '@kyfan/agent';
import { seatsOf, smoothFunction, type Game, type PublicPlayer } from '@kyfan/game';
import { firstFrom, type SmoothFunction, type SparseVector } from '@kyfan/numerics';

/** A vector field's value, with what is needed to judge its rounding. */
export interface FieldValue {
  vector: Float64Array;
  /** The sizes of the contributions to each entry, added up. */
  sizes: Float64Array;
  /** How large the terms of the costs are. */
  terms: number;
}

const NO_SHARE: SparseVector = { index: [], value: [] };

/** All the costs of a game at one profile, with Rosen's weights. */
export class Costs {
  readonly players: PublicPlayer[];
  readonly dimension: number;
  readonly costs: Cost[];
  readonly aggregates: SmoothFunction[];
  /** The gradient of each aggregate at the profile. A move replaces them. */
  slopes: { index: Int32Array; value: Float64Array }[];
  /** The relative error to allow for in a second derivative. */
  readonly tolerance: number;
  private readonly extended: Float64Array;
  private readonly reads: Float64Array;

  constructor(game: Game) {
    const { players, dimension, aggregates } = game.public;
    [this.players, this.dimension] = [players, dimension];
    this.costs = seatsOf(game).map(costOf);
    this.aggregates = aggregates.map(({ sum }) => smoothFunction(sum));
    this.slopes = this.aggregates.map(({ index }) => ({ index: Int32Array.from(index), value: new Float64Array(0) }));
    this.tolerance = game.costs.some(({ kind }) => kind === 'function') ? 1e-5 : 1e-11;
    this.extended = new Float64Array(dimension + aggregates.length);
    this.reads = new Float64Array(players.reduce((most, { reads }) => Math.max(most, reads.length), 0));
  }

  moveTo(x: Float64Array): void {
    this.extended.set(x);
    this.aggregates.forEach((sum, k) => (this.extended[this.dimension + k] = sum.value(x)));
    this.slopes = this.slopes.map(({ index }, k) => ({ index, value: this.aggregates[k].gradient(x).slice() }));
  }

  /**
   * The slopes of player i's own share in one of its reads. Its input is the aggregate less that share, so it has none
   * in a variable or in an aggregate that it takes as given.
   */
  share(i: number, read: number): SparseVector {
    const { offset, lower, reads, taken } = this.players[i];
    if (reads[read] < this.dimension || (taken && taken[firstFrom(taken, read)] === read)) return NO_SHARE;
    const { index, value } = this.slopes[reads[read] - this.dimension];
    const [from, to] = [firstFrom(index, offset), firstFrom(index, offset + lower.length)];
    return { index: index.subarray(from, to), value: value.subarray(from, to) };
  }

  /** Player i's cost against the profile, evaluated at its part of `at`; or nothing, if it is singular there. */
  evaluate(i: number, at: Float64Array = this.extended): Cost | undefined {
    const { extended, reads } = this;
    const { offset, lower, reads: positions } = this.players[i];
    const cost = this.costs[i];
    for (let k = 0; k < positions.length; k++) reads[k] = extended[positions[k]];
    cost.face(extended.subarray(offset, offset + lower.length), reads);
    return Number.isFinite(cost.evaluate(at.subarray(offset, offset + lower.length))) ? cost : undefined;
  }

  /** The marginal costs M(x), or with y the gradient ∇ₓL(x, y). It holds NaN where a cost is singular. */
  field(x: Float64Array, y?: Float64Array): FieldValue {
    const { dimension } = this;
    const [vector, sizes] = [0, 1].map(() => new Float64Array(this.extended.length));
    const add = (position: number, amount: number): void => {
      vector[position] += amount;
      sizes[position] += Math.abs(amount);
    };
    let terms = 0;
    this.moveTo(x);
    this.players.forEach(({ offset, lower: { length: size }, reads, weight }, i) => {
      for (const at of y ? [x, y] : [x]) {
        const cost = this.evaluate(i, at);
        if (!cost) return add(offset, NaN);
        const gradient = y ? cost.wholeGradient() : cost.gradient;
        terms += weight * cost.terms();
        for (let j = 0; at === x && j < size; j++) add(offset + j, weight * gradient[j]);
        for (let k = 0; y && k < reads.length; k++) {
          const amount = (at === x ? weight : -weight) * gradient[size + k];
          add(reads[k], amount);
          const { index, value } = this.share(i, k);
          for (let p = 0; p < index.length; p++) add(index[p], -amount * value[p]);
        }
      }
    });
    this.slopes.forEach(({ index, value }, k) =>
      index.forEach((j, p) => {
        vector[j] += vector[dimension + k] * value[p];
        sizes[j] += sizes[dimension + k] * Math.abs(value[p]);
      }),
    );
    return { vector: vector.subarray(0, dimension), sizes: sizes.subarray(0, dimension), terms };
  }
}
