import { smoothFunction, viewOf } from '@kyfan/game';
import type { PlayerPlan, PredictAnswer, PredictQuestion, Seat } from '@kyfan/game';
import { maxNorm, type SmoothFunction } from '@kyfan/numerics';
import { Agents } from '../agents';

const MOST_BACK_OFFS = 8;

/** A probe's sizes or lengths: of the player's coordinates, and of each total. */
export interface Extents {
  own: Float64Array;
  totals: Float64Array;
}

/** The game as one player sees it: its own strategy and cost, its shares in the totals, and a guess of the others' part. */
export class LocalGame {
  readonly x: Float64Array;
  readonly terms: { total: number; sum: SmoothFunction }[];
  /** Its term in each total, at x. */
  readonly shares: Float64Array;
  /** Rosen's weight. */
  readonly weight: number;
  private readonly agents: Agents;
  /** Where its coordinates begin in its view of the profile, and where each of its reads stands. */
  private readonly ownAt: number;
  private readonly readAt: number[];
  private readonly viewLength: number;
  /** For each read: the others' part, as last used with a cost that was defined. */
  private others: number[];

  constructor(
    seat: Seat,
    private readonly plan: PlayerPlan,
    totals: number[],
  ) {
    const rank = new Map(Array.from(viewOf([seat.player]), (position, k) => [position, k]));
    this.agents = new Agents([seat]);
    this.weight = seat.player.weight;
    this.ownAt = rank.get(seat.player.offset) ?? 0;
    this.readAt = seat.player.reads.map((position) => rank.get(position)!);
    this.viewLength = rank.size;
    this.terms = plan.shares.map(({ total, sum }) => ({ total, sum: smoothFunction(sum) }));
    this.x = new Float64Array(plan.start.length);
    this.shares = new Float64Array(totals.length);
    this.moveTo(plan.start);
    this.others = plan.reads.map(({ total }) => totals[total] - this.shares[total]);
  }

  moveTo(x: ArrayLike<number>): void {
    this.x.set(x);
    for (const { total, sum } of this.terms) this.shares[total] = sum.value(this.x);
  }

  /**
   * Subproblem (3.1) at these estimates. They are first cut to what the others' bounds allow, and where the cost is
   * undefined they back off towards the last that served. There is no answer if that does not help.
   */
  predict(estimates: Float64Array, rho: Float64Array, tilt: Float64Array): PredictAnswer | undefined {
    let others = this.plan.reads.map(({ total, lower, upper }) =>
      Math.min(upper, Math.max(lower, estimates[total] - this.shares[total])),
    );
    for (let backOffs = 0; backOffs <= MOST_BACK_OFFS; backOffs++) {
      const answer = this.ask(others, { rho, tilt });
      if (answer) {
        this.others = others;
        return answer;
      }
      others = others.map((part, r) => (part + this.others[r]) / 2);
    }
    return undefined;
  }

  /** The cost's diagonal scalings, at x and the estimates that served last. */
  probe(size: Extents, length: Extents): PredictAnswer | undefined {
    const inView = ({ own, totals }: Extents): Float64Array => this.view(own, (total) => totals[total]);
    return this.ask(this.others, { rho: this.x.map(() => 1), size: inView(size), length: inView(length) });
  }

  private ask(others: number[], fields: Omit<PredictQuestion, 'kind' | 'profile'>): PredictAnswer | undefined {
    const profile = this.view(this.x, (total, r) => others[r] + this.shares[total]);
    if (![profile, ...Object.values(fields)].every((field) => maxNorm(field) < Infinity)) return undefined;
    const answer = this.agents.answer({ kind: 'predict', profile, ...fields });
    return answer.singular[0] ? undefined : answer;
  }

  private view(own: Float64Array, read: (total: number, r: number) => number): Float64Array {
    const view = new Float64Array(this.viewLength);
    this.plan.reads.forEach(({ total }, r) => (view[this.readAt[r]] = read(total, r)));
    view.set(own, this.ownAt);
    return view;
  }
}
