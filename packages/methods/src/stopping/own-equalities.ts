import type { PublicGame } from '@kyfan/game';

/** The players' own equalities, all in one list of the coefficients' sizes. */
export class OwnEqualities {
  private readonly ends: number[] = [];
  private readonly index: number[] = [];
  private readonly size: number[] = [];

  constructor({ players }: PublicGame) {
    for (const { constraints, offset } of players) {
      for (const { g, equality } of constraints) {
        if (!equality) continue;
        for (let k = 0; k < g.index.length; k++) {
          this.index.push(offset + g.index[k]);
          this.size.push(Math.abs(g.coefficient[k]));
        }
        this.ends.push(this.index.length);
      }
    }
  }

  /**
   * Raises each entry of `out` to how far their rounding may move that coordinate. An acceleration that is all but 0 is
   * known no better than the positions that it is tied to.
   */
  findRounding(point: Float64Array, out: Float64Array): void {
    const { ends, index, size } = this;
    for (let i = 0, first = 0; i < ends.length; first = ends[i++]) {
      let terms = 0;
      for (let p = first; p < ends[i]; p++) terms += size[p] * Math.abs(point[index[p]]);
      for (let p = first; p < ends[i]; p++) {
        const rounding = (Number.EPSILON * terms) / size[p];
        if (rounding > out[index[p]]) out[index[p]] = rounding;
      }
    }
  }
}
