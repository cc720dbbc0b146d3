import type { CommonPlan, PlayerPlan, Seat } from '@kyfan/game';
import { Damping } from './damping';
import { Estimates } from './estimates';
import { LocalGame } from './local-game';
import { ResidualBalance } from './residual-balance';
import { StepSizes } from './step-sizes';
import { TreeSum } from './tree-sum';

/** Step sizes are set anew in each epoch. Each is longer than the last by this factor, so they change ever more rarely. */
const EPOCH = { first: 16, growth: 1.4 };

/** All that a player tells a neighbour in one round. */
export interface Message {
  estimates: Float64Array;
  /** Twice an epoch on a link of the spanning tree: a sum of players' terms for the step sizes. */
  sums?: Float64Array;
}

/** One player of the method `consensus`. In each round it sends each neighbour a message, and steps once it has theirs. */
export class Peer {
  round = 0;
  /** Its cost was undefined in the last step, so it stayed where it was. */
  isSingular = false;
  readonly game: LocalGame;
  readonly estimates: Estimates;
  readonly damping: Damping;
  private readonly stepSizes: StepSizes;
  private readonly balance: ResidualBalance;
  /** As they were sent in the last round, and as the cost was last faced with them. */
  private readonly lastSent: Float64Array;
  private readonly lastEstimates: Float64Array;
  private adding?: TreeSum;
  private hasStepSizes = false;
  private epochLength: number;
  private nextEpoch = 0;

  constructor(
    seat: Seat,
    private readonly common: CommonPlan,
    readonly plan: PlayerPlan,
  ) {
    const game = (this.game = new LocalGame(seat, plan, common.totals));
    const held = plan.shares.map(({ total }) => total);
    this.estimates = new Estimates(common, plan.neighbours.length, game.shares, held);
    this.lastEstimates = this.estimates.values.slice();
    this.lastSent = this.lastEstimates.slice();
    this.balance = new ResidualBalance(common.totals.length);
    this.stepSizes = new StepSizes(common, game, this.estimates);
    this.damping = new Damping(game.x, this.stepSizes.curvature);
    this.epochLength = EPOCH.first + 4 * common.depth;
    this.keepEpochs();
  }

  /** The length of a message's `sums`, in a game with so many totals. */
  static sumsLength(totals: number): number {
    return Damping.SUMS + 3 * totals;
  }

  /** This round's messages, in the order of its neighbours. */
  messages(): Message[] {
    const estimates = this.estimates.values.slice();
    return this.plan.neighbours.map((neighbour) => ({ estimates, sums: this.adding?.sentTo(neighbour, this.round) }));
  }

  /** Ends the round, given the neighbours' messages in their order. */
  receive(messages: Message[]): void {
    messages.forEach(({ sums }, k) => sums && this.adding?.receive(this.plan.neighbours[k], sums));
    if (this.hasStepSizes) this.step(messages.map(({ estimates }) => estimates));
    this.round++;
    this.keepEpochs();
  }

  /** Linearized ADMM: mix, solve (3.1) at the new estimates, and correct them for the player's own move. */
  private step(neighbours: Float64Array[]): void {
    const { game, estimates, damping } = this;
    this.balance.record(estimates.values, this.lastSent, neighbours);
    this.lastSent.set(estimates.values);
    estimates.mix(neighbours);
    estimates.update(game.shares);
    const { rho, tilt } = this.stepSizes.subproblem(damping.factor);
    const answer = game.predict(this.extrapolated(), rho, tilt);
    this.isSingular = !answer;
    const next = answer?.prediction ?? game.x;
    damping.record(next);
    game.moveTo(next);
    estimates.update(game.shares);
  }

  /**
   * Estimates lag behind the others' moves, which feeds a swing. So once damping has been needed, the cost is faced with
   * estimates that are carried on along their last change, for at most a few times the rounds that news takes.
   */
  private extrapolated(): Float64Array {
    const { values } = this.estimates;
    const rounds = Math.min((this.damping.factor - 1) / 2, 4 * (1 + this.common.depth));
    const ahead = values.map((value, k) => value + rounds * (value - this.lastEstimates[k]));
    this.lastEstimates.set(values);
    return ahead;
  }

  private keepEpochs(): void {
    const { round, damping, stepSizes, balance } = this;
    if (round === this.nextEpoch) {
      const terms = Float64Array.from([...damping.endEpoch(), ...stepSizes.measure(), ...balance.endEpoch()]);
      this.adding = new TreeSum(this.plan, this.common.depth, round, terms);
      this.nextEpoch += this.epochLength;
      this.epochLength = Math.ceil(this.epochLength * EPOCH.growth);
    }
    if (!this.adding?.isDone(round)) return;
    const { sum } = this.adding;
    const residualsAt = Damping.SUMS + balance.factors.length;
    damping.adopt(sum);
    balance.adopt(sum.subarray(residualsAt), damping.factor > 1);
    stepSizes.adopt(sum.subarray(Damping.SUMS, residualsAt), balance.factors);
    this.adding = undefined;
    this.hasStepSizes = true;
  }
}
