import { maxNorm, poll, type SparseVector } from '@kyfan/numerics';
import { Assembly, type RankOne } from './assembly';
import type { Costs } from './costs';

/** The positions in `order`, stably sorted by their keys, which are below `count`. */
function sortedBy(keys: number[], count: number, order: Int32Array): Int32Array {
  const next = new Int32Array(count + 1);
  for (const key of keys) next[key + 1]++;
  for (let key = 0; key < count; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(order.length);
  for (const k of order) sorted[next[keys[k]]++] = k;
  return sorted;
}

/** out += factor·(a·v)·u, with `map` applied to the entries of both. */
function addOuter(
  u: SparseVector,
  a: SparseVector,
  factor: number,
  v: Float64Array,
  out: Float64Array,
  map: (entry: number) => number = Number,
): void {
  let product = 0;
  for (let p = 0; p < a.index.length; p++) product += map(a.value[p]) * v[a.index[p]];
  for (let p = 0; p < u.index.length; p++) out[u.index[p]] += factor * product * map(u.value[p]);
}

/**
 * The Jacobian of the weighted marginal costs at a profile: J = S + Σₖ uₖaₖᵀ, where S is sparse. Mostly aₖ is the
 * gradient of an aggregate, and uₖ the marginal costs' response to it. D holds each player's Hessian by its own variables,
 * which is the block diagonal of J unless the player takes an aggregate as given.
 */
export class Jacobian {
  /** Row j of S is entries `start[j]` to `start[j + 1] − 1`, in ascending columns. */
  readonly start: Int32Array;
  readonly columns: Int32Array;
  readonly entries: Float64Array;
  /** For each entry of S, that of D. */
  readonly own: Float64Array;
  readonly lowRank: RankOne[];
  /** False if a cost or one of its derivatives is not finite at the profile. */
  readonly finite: boolean;

  constructor(costs: Costs, x: Float64Array) {
    const { dimension, players } = costs;
    const assembly = new Assembly(costs);
    costs.moveTo(x);
    const defined = players.every((_, i) => (poll(), assembly.addPlayer(i)));
    const { rows, columns } = assembly;
    const order = sortedBy(rows, dimension, sortedBy(columns, dimension, Int32Array.from(rows.keys())));
    const isFirst = (k: number, p: number): boolean =>
      p === 0 || rows[k] !== rows[order[p - 1]] || columns[k] !== columns[order[p - 1]];
    this.columns = order.filter(isFirst).map((k) => columns[k]);
    [this.entries, this.own] = [0, 1].map(() => new Float64Array(this.columns.length));
    this.start = new Int32Array(dimension + 1);
    let at = -1;
    order.forEach((k, p) => {
      if (isFirst(k, p)) this.start[rows[k] + 1] = ++at + 1;
      this.entries[at] += assembly.entries[k];
      this.own[at] += assembly.own[k];
    });
    for (let j = 0; j < dimension; j++) this.start[j + 1] ||= this.start[j];
    this.lowRank = assembly.lowRank();
    const arrays = [this.entries, ...this.lowRank.flatMap(({ u, a }) => [u.value, a.value])];
    this.finite = defined && arrays.every((array) => maxNorm(array) < Infinity);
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
    for (const { u, a, own } of this.lowRank) {
      addOuter(u, a, own ? 1 - less : 1, v, out);
      addOuter(a, u, 1, v, out);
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
      addOuter(u, a, 1, sizes, out, Math.abs);
      addOuter(a, u, 1, sizes, out, Math.abs);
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
