import { axpy, dot } from '@kyfan/numerics';
import type { Costs } from './costs';

/**
 * The Jacobian of the weighted marginal costs at a profile: J = S + Σₖ uₖaₖᵀ. S is sparse, aₖ is the gradient of an
 * aggregate, and uₖ the marginal costs' response to it. D is the block diagonal of J.
 */
export class Jacobian {
  /** Row j of S is entries `start[j]` to `start[j + 1] − 1`, in ascending columns. */
  readonly start: Int32Array;
  readonly columns: Int32Array;
  readonly entries: Float64Array;
  /** For each entry of S, that of D. */
  readonly own: Float64Array;
  readonly lowRank: { u: Float64Array; a: Float64Array }[];
  /** False if a cost or one of its derivatives is not finite at the profile. */
  readonly finite: boolean;

  constructor(costs: Costs, x: Float64Array) {
    const { dimension, players, slopes } = costs;
    const [columns, entries, own]: number[][] = [[], [], []];
    const responses = slopes.map(() => new Float64Array(dimension));
    this.start = new Int32Array(dimension + 1);
    costs.moveTo(x);
    const defined = players.every(({ offset, lower: { length: size }, reads, weight }, i) => {
      const cost = costs.evaluate(i);
      for (let j = 0; cost && j < size; j++) {
        const row = cost.row(j, true);
        const put = (column: number, entry: number, inBlock: number): void => {
          if (entry === 0 && inBlock === 0) return;
          columns.push(column);
          entries.push(weight * entry);
          own.push(weight * inBlock);
        };
        const totals: number[] = [];
        reads.forEach((position, k) => {
          if (position < offset) put(position, row[size + k], 0);
          if (position >= dimension) responses[position - dimension][offset + j] = weight * row[size + k];
          if (position >= dimension) totals.push(k);
        });
        for (let l = 0; l < size; l++) {
          const through = totals.reduce((sum, k) => sum + row[size + k] * slopes[reads[k] - dimension][offset + l], 0);
          put(offset + l, row[l] - through, row[l]);
        }
        reads.forEach((position, k) => position > offset && position < dimension && put(position, row[size + k], 0));
        this.start[offset + j + 1] = columns.length;
      }
      return cost;
    });
    [this.columns, this.entries, this.own] = [
      Int32Array.from(columns),
      Float64Array.from(entries),
      Float64Array.from(own),
    ];
    this.lowRank = responses.flatMap((u, k) => (u.some((entry) => entry !== 0) ? [{ u, a: slopes[k].slice() }] : []));
    const arrays = [this.entries, ...this.lowRank.flatMap(({ u, a }) => [u, a])];
    this.finite = defined && arrays.every((array) => array.every(Number.isFinite));
  }

  /** out = (J + Jᵀ − less·D)·v. With less = 1 that is the Hessian of L(·, x) at x. */
  times(less: number, v: Float64Array, out: Float64Array): void {
    const { start, columns, entries, own } = this;
    out.fill(0);
    for (let j = 0; j < v.length; j++) {
      let sum = 0;
      for (let p = start[j]; p < start[j + 1]; p++) {
        sum += (entries[p] - less * own[p]) * v[columns[p]];
        out[columns[p]] += entries[p] * v[j];
      }
      out[j] += sum;
    }
    for (const { u, a } of this.lowRank) {
      axpy(dot(a, v), u, out);
      axpy(dot(u, v), a, out);
    }
  }

  /** (|J| + |Jᵀ|)·|v|, with each part of J taken by its size: how large the terms of `times` are. */
  termsTimes(v: Float64Array): Float64Array {
    const { start, columns, entries, own } = this;
    const sizes = v.map(Math.abs);
    const out = new Float64Array(v.length);
    for (let j = 0; j < v.length; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        const size = Math.max(Math.abs(entries[p]), Math.abs(own[p]));
        out[j] += size * sizes[columns[p]];
        out[columns[p]] += size * sizes[j];
      }
    }
    for (const { u, a } of this.lowRank) {
      const [us, as] = [u.map(Math.abs), a.map(Math.abs)];
      axpy(dot(as, sizes), us, out);
      axpy(dot(us, sizes), as, out);
    }
    return out;
  }

  /** A length for each coordinate in which the terms of every row add up to about 1, whatever the game's units. */
  balance(unit: Float64Array): Float64Array {
    let length = unit;
    for (let sweep = 0; sweep < 8; sweep++) {
      const terms = this.termsTimes(length);
      length = length.map((l, j) => (terms[j] > 0 ? Math.sqrt(l / terms[j]) : l));
    }
    return length;
  }
}
