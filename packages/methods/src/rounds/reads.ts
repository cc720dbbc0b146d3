import type { Workspace } from '../workspace';

/** The chain rule between the profile and what players read, which is variables and aggregates. */
export class Reads {
  /** For each read of each player, in player order: its position in the extended profile, and the player. */
  private readonly target: Int32Array;
  private readonly reader: Int32Array;
  /** For each aggregate and each coordinate in it: where the coordinate's owner reads that aggregate, or −1. */
  private readonly ownRead: Int32Array[];
  private readonly totals: Float64Array;

  /** `weights` are the players'. */
  constructor(
    private readonly workspace: Workspace,
    private readonly weights: Float64Array,
  ) {
    const { players } = workspace.game;
    const count = players.reduce((sum, { reads }) => sum + reads.length, 0);
    this.target = new Int32Array(count);
    this.reader = new Int32Array(count);
    const first = new Int32Array(players.length);
    let r = 0;
    players.forEach(({ reads }, i) => {
      first[i] = r;
      this.target.set(reads, r);
      this.reader.fill(i, r, (r += reads.length));
    });
    this.ownRead = workspace.aggregates.map(({ index }, k) =>
      Int32Array.from(index, (j) => {
        const at = players[workspace.owner[j]].reads.lastIndexOf(workspace.dimension + k);
        return at < 0 ? -1 : first[workspace.owner[j]] + at;
      }),
    );
    this.totals = this.newExtended();
  }

  newExtended(): Float64Array {
    return new Float64Array(this.workspace.dimension + this.workspace.aggregates.length);
  }

  /** Writes the extended profile (x, aggregates). */
  extend(x: Float64Array, out: Float64Array): void {
    out.set(x);
    this.workspace.aggregates.forEach((sum, k) => (out[x.length + k] = sum.value(x)));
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
    this.workspace.aggregates.forEach((sum, k) => {
      const gradient = sum.gradient(x);
      let total = 0;
      for (let p = 0; p < gradient.length; p++) total += Math.abs(gradient[p]) * scale[sum.index[p]] || 0;
      out[x.length + k] = Math.min(combine(total, gradient.length), 1e150);
    });
  }

  /** Adds the players' derivatives by their inputs, in player order, into one derivative by x. */
  collect(x: Float64Array, cross: Float64Array, out: Float64Array): void {
    const { target, reader, weights, totals } = this;
    totals.fill(0);
    for (let r = 0; r < target.length; r++) totals[target[r]] += weights[reader[r]] * cross[r];
    out.set(totals.subarray(0, x.length));
    this.workspace.aggregates.forEach((sum, k) => {
      const gradient = sum.gradient(x);
      const ownRead = this.ownRead[k];
      for (let p = 0; p < gradient.length; p++) {
        const own = ownRead[p] < 0 ? 0 : weights[reader[ownRead[p]]] * cross[ownRead[p]];
        out[sum.index[p]] += gradient[p] * (totals[x.length + k] - own);
      }
    });
  }

  /**
   * How steeply marginal costs rise with aggregate k, as one number for all players: the least-squares slope of their
   * derivatives by it against their own moves x − y in it. NaN if nobody moved.
   */
  slope(k: number, x: Float64Array, y: Float64Array, cross: Float64Array): number {
    const { index } = this.workspace.aggregates[k];
    const gradient = this.workspace.aggregates[k].gradient(x);
    const ownRead = this.ownRead[k];
    let [product, square, move] = [0, 0, 0];
    for (let p = 0; p < gradient.length; p++) {
      move += gradient[p] * (x[index[p]] - y[index[p]]);
      if (p + 1 < gradient.length && this.workspace.owner[index[p + 1]] === this.workspace.owner[index[p]]) continue;
      if (ownRead[p] >= 0) product += move * this.weights[this.reader[ownRead[p]]] * cross[ownRead[p]];
      square += move * move;
      move = 0;
    }
    return product / square;
  }
}
