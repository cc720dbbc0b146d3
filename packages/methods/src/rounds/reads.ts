import { firstFrom, type SmoothFunction } from '@kyfan/numerics';
import type { Workspace } from '../workspace';

/** An aggregate that some player reads. */
export interface ReadAggregate {
  /** Its position in the extended profile. */
  at: number;
  sum: SmoothFunction;
  /**
   * For each coordinate in it: where the coordinate's owner reads the others' part of the aggregate, and where it reads
   * the whole as given. −1 if it does not.
   */
  ownRead: Int32Array;
  takenRead: Int32Array;
}

/** The chain rule between the profile and what players read, which is variables and aggregates. */
export class Reads {
  /** The others are only reported, and cost a round nothing. */
  readonly aggregates: ReadAggregate[];
  /** For each read of each player, in player order: its position in the extended profile, and the player. */
  private readonly target: Int32Array;
  private readonly reader: Int32Array;
  /** Where each player's reads begin, and where the last one's end. */
  private readonly first: Int32Array;
  private readonly totals: Float64Array;
  private byRead?: Float64Array;

  /** `weights` are the players'. */
  constructor(
    private readonly workspace: Workspace,
    private readonly weights: Float64Array,
  ) {
    const { players } = workspace.game;
    const first = (this.first = new Int32Array(players.length + 1));
    players.forEach(({ reads }, i) => (first[i + 1] = first[i] + reads.length));
    const target = (this.target = new Int32Array(first[players.length]));
    this.reader = new Int32Array(target.length);
    const isTaken = new Uint8Array(target.length);
    players.forEach(({ reads, taken = [] }, i) => {
      target.set(reads, first[i]);
      this.reader.fill(i, first[i], first[i + 1]);
      for (const r of taken) isTaken[first[i] + r] = 1;
    });
    this.totals = this.newExtended();
    const isRead = new Uint8Array(this.totals.length);
    for (let r = 0; r < target.length; r++) isRead[target[r]] = 1;
    this.aggregates = workspace.aggregates.flatMap((sum, k) => {
      const at = workspace.dimension + k;
      if (!isRead[at]) return [];
      const [ownRead, takenRead] = [0, 1].map(() => new Int32Array(sum.index.length).fill(-1));
      for (let p = 0; p < ownRead.length; p++) {
        const owner = workspace.owner[sum.index[p]];
        const end = first[owner + 1];
        for (let r = firstFrom(target, at, first[owner], end); r < end && target[r] === at; r++) {
          (isTaken[r] ? takenRead : ownRead)[p] = r;
        }
      }
      return { at, sum, ownRead, takenRead };
    });
  }

  newExtended(): Float64Array {
    return new Float64Array(this.workspace.dimension + this.workspace.aggregates.length);
  }

  /** Writes the extended profile (x, aggregates). */
  extend(x: Float64Array, out: Float64Array): void {
    out.set(x);
    for (const { at, sum } of this.aggregates) out[at] = sum.value(x);
  }

  /** Extends the coordinates' sizes: an aggregate is as large as its terms together. */
  extendSizes(x: Float64Array, size: Float64Array, out: Float64Array): void {
    this.extendBy(x, size, out, (total) => total);
  }

  /** Extends the coordinates' lengths: an aggregate counts as one neighbour, since rank-one terms stand for the crowd. */
  extendLengths(x: Float64Array, length: Float64Array, out: Float64Array): void {
    this.extendBy(x, length, out, (total, terms) => total / Math.max(1, terms));
  }

  private extendBy(
    x: Float64Array,
    scale: Float64Array,
    out: Float64Array,
    combine: (total: number, terms: number) => number,
  ): void {
    out.set(scale);
    for (const { at, sum } of this.aggregates) {
      const gradient = sum.gradient(x);
      let total = 0;
      for (let p = 0; p < gradient.length; p++) total += Math.abs(gradient[p]) * scale[sum.index[p]] || 0;
      out[at] = Math.min(combine(total, gradient.length), 1e150);
    }
  }

  /** For each read, its reader's weight times `factor` and the number of the coordinate that it reads. 0 for an aggregate. */
  spread(factor: number, byCoordinate: Float64Array): Float64Array {
    const { target, reader, weights } = this;
    const byRead = (this.byRead ??= new Float64Array(target.length));
    for (let r = 0; r < target.length; r++)
      byRead[r] = target[r] < byCoordinate.length ? weights[reader[r]] * factor * byCoordinate[target[r]] : 0;
    return byRead;
  }

  /** Clears the derivatives of the players for whom `asked` is 0. */
  dropUnasked(asked: Float64Array, cross: Float64Array): void {
    const { first } = this;
    for (let i = 0; i < asked.length; i++) if (!asked[i]) cross.fill(0, first[i], first[i + 1]);
  }

  /** Adds the players' derivatives by their inputs, in player order, into one derivative by x. */
  collect(x: Float64Array, cross: Float64Array, out: Float64Array): void {
    const { target, first, weights, totals } = this;
    totals.fill(0);
    for (let i = 0; i < weights.length; i++) {
      const weight = weights[i];
      for (let r = first[i], end = first[i + 1]; r < end; r++) totals[target[r]] += weight * cross[r];
    }
    out.set(totals.subarray(0, x.length));
    for (const { at, sum, ownRead } of this.aggregates) {
      const gradient = sum.gradient(x);
      for (let p = 0; p < gradient.length; p++) {
        out[sum.index[p]] += gradient[p] * (totals[at] - this.weighted(cross, ownRead[p]));
      }
    }
  }

  /**
   * How steeply marginal costs rise with an aggregate, as one number for all players: the least-squares slope of their
   * derivatives by it against their own moves x − y in it. NaN if nobody moved.
   */
  slope({ sum, ownRead, takenRead }: ReadAggregate, x: Float64Array, y: Float64Array, cross: Float64Array): number {
    const { index } = sum;
    const { owner } = this.workspace;
    const gradient = sum.gradient(x);
    let product = 0;
    let square = 0;
    let move = 0;
    for (let p = 0; p < gradient.length; p++) {
      move += gradient[p] * (x[index[p]] - y[index[p]]);
      if (p + 1 < gradient.length && owner[index[p + 1]] === owner[index[p]]) continue;
      product += move * (this.weighted(cross, ownRead[p]) + this.weighted(cross, takenRead[p]));
      square += move * move;
      move = 0;
    }
    return product / square;
  }

  private weighted(cross: Float64Array, read: number): number {
    return read < 0 ? 0 : this.weights[this.reader[read]] * cross[read];
  }
}
