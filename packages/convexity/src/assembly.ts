import type { SparseVector } from '@kyfan/numerics';
import type { Costs } from './costs';
import { secondDerivatives } from './second-derivatives';

/** A term u·aᵀ of the Jacobian. One that is `own` is a term of its block diagonal D too. */
export interface RankOne {
  u: SparseVector;
  a: SparseVector;
  own: boolean;
}

/** A term with no more entries than this is written out. */
const WRITTEN_OUT = 10_000;

type Growing = Record<keyof SparseVector, number[]>;

const newVector = (): Growing => ({ index: [], value: [] });

function append({ index, value }: Growing, position: number, entry: number): void {
  index.push(position);
  value.push(entry);
}

/** Collects the players' second derivatives into the entries of S and of D, in any order, and the terms of rank one. */
export class Assembly {
  readonly rows: number[] = [];
  readonly columns: number[] = [];
  readonly entries: number[] = [];
  readonly own: number[] = [];
  /** For each aggregate: how the marginal costs respond to it. */
  private readonly responses: Growing[];
  private readonly terms: RankOne[] = [];

  constructor(private readonly costs: Costs) {
    this.responses = costs.slopes.map(newVector);
  }

  lowRank(): RankOne[] {
    const { slopes } = this.costs;
    const ofAggregates = this.responses.flatMap((u, k) => (u.index.length ? { u, a: slopes[k], own: false } : []));
    return [...this.terms, ...ofAggregates];
  }

  /** Adds the rows of player i. False if its cost is singular at the profile. */
  addPlayer(i: number): boolean {
    const { costs } = this;
    const { offset, lower, reads, weight } = costs.players[i];
    const size = lower.length;
    const cost = costs.evaluate(i);
    if (!cost) return false;
    const responses = new Map<number, Map<number, number>>();
    const entry = (j: number, slot: number, value: number): void => {
      if (value === 0) return;
      const column = slot < size ? offset + slot : reads[slot - size];
      if (slot < size || column < costs.dimension) return this.put(offset + j, column, weight * value, slot < size);
      const response = responses.get(slot - size) ?? responses.set(slot - size, new Map()).get(slot - size)!;
      response.set(offset + j, (response.get(offset + j) ?? 0) + weight * value);
    };
    const outer = ({ index, value }: SparseVector, slope: number): void => {
      const [own, others] = [newVector(), newVector()];
      const totals: number[] = [];
      for (let p = 0; p < index.length; p++) {
        if (value[p] === 0) continue;
        const [vector, column] = index[p] < size ? [own, offset + index[p]] : [others, reads[index[p] - size]];
        if (column >= costs.dimension) totals.push(p);
        else append(vector, column, value[p]);
      }
      const u = { index: own.index, value: own.value.map((at) => weight * slope * at) };
      this.addTerm({ u, a: own, own: true });
      this.addTerm({ u, a: others, own: false });
      for (const p of totals) own.index.forEach((j, q) => entry(j - offset, index[p], slope * own.value[q] * value[p]));
    };
    secondDerivatives(cost, size, reads.length, { entry, outer });

    for (const [read, response] of responses) {
      const index = [...response.keys()].sort((a, b) => a - b);
      const total = this.responses[reads[read] - costs.dimension];
      for (const j of index) append(total, j, response.get(j)!);
      this.addTerm({ u: { index, value: index.map((j) => -response.get(j)!) }, a: costs.share(i, read), own: false });
    }
    return true;
  }

  private addTerm(term: RankOne): void {
    const { u, a, own } = term;
    if (u.index.length * a.index.length > WRITTEN_OUT) return void this.terms.push(term);
    for (let p = 0; p < u.index.length; p++)
      for (let q = 0; q < a.index.length; q++) this.put(u.index[p], a.index[q], u.value[p] * a.value[q], own);
  }

  private put(row: number, column: number, entry: number, isOwn: boolean): void {
    this.rows.push(row);
    this.columns.push(column);
    this.entries.push(entry);
    this.own.push(isOwn ? entry : 0);
  }
}
