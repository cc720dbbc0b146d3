import type { CommonPlan } from '@kyfan/game';

/**
 * A player's estimates u of the totals and prices, under consensus ADMM. Each link carries a multiplier for "both ends
 * agree", and `flow` is their sum at this player. Flows add up to 0 over the players, and at a fixed point
 * weight·u = share − flow. So estimates that agree are the true totals, and prices that agree clear the constraints.
 */
export class Estimates {
  readonly values: Float64Array;
  /** ADMM's penalty on disagreement, for each total. All players have the same. */
  readonly penalty: Float64Array;
  readonly firstPrice: number;
  /** The weights of a total add up to 1 over the players who have a share in it. A price has none. */
  private readonly weight: Float64Array;
  private readonly flow: Float64Array;
  /** What the neighbours and the flows contribute to the next estimates. */
  private readonly pull: Float64Array;
  private readonly degree: number;

  /** `shares` holds the player's term in each total at the start, of which it has those in `held`. */
  constructor(
    private readonly plan: CommonPlan,
    neighbours: number,
    shares: Float64Array,
    held: number[],
  ) {
    this.values = Float64Array.from(plan.estimates);
    this.firstPrice = plan.totals.length - plan.equality.length;
    [this.penalty, this.weight, this.pull] = [0, 1, 2].map(() => new Float64Array(shares.length));
    for (const k of held) this.weight[k] = 1 / plan.contributors[k];
    this.flow = shares.map((share, k) => share - this.weight[k] * plan.totals[k]);
    this.weight.fill(0, this.firstPrice);
    this.degree = Math.max(1, neighbours);
  }

  /** By how much estimate k moves for each unit of the player's own share. */
  gain(k: number): number {
    return 1 / (this.weight[k] + 2 * this.penalty[k] * this.degree);
  }

  /** Takes in the neighbours' estimates. */
  mix(neighbours: Float64Array[]): void {
    const { values, penalty, flow, pull } = this;
    for (let k = 0; k < values.length; k++) {
      let difference = 0;
      for (const theirs of neighbours) difference += values[k] - theirs[k];
      flow[k] += penalty[k] * difference;
      pull[k] = penalty[k] * (2 * this.degree * values[k] - difference) - flow[k];
    }
  }

  /** Sets the estimates that go with these shares of the player's own. */
  update(shares: Float64Array): void {
    const { values, pull, firstPrice } = this;
    for (let k = 0; k < values.length; k++) {
      values[k] = (shares[k] + pull[k]) * this.gain(k);
      if (k >= firstPrice && !this.plan.equality[k - firstPrice]) values[k] = Math.max(0, values[k]);
    }
  }
}
