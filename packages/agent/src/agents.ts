import { ANSWER_LAYOUTS, answerFields, askedOf, BlankAnswers, positionsOf, viewOf } from '@kyfan/game';
import type { AnswerTo, CertifyAnswer, Fields, PredictAnswer, Question, Seat } from '@kyfan/game';
import { allFinite, copyRun, poll, SolverFailure } from '@kyfan/numerics';
import { certify } from './certificate/certify';
import { restrictionsFacing } from './certificate/generalized-set';
import type { Cost } from './costs/cost';
import { costOf } from './costs/costs';
import { predict } from './prediction/predict';
import { StrategySet } from './subproblem/strategy-set';
import { Turn } from './turn';

/** Copies the gradient that `turn.begin` left. False if it is not finite. */
function reportMarginal({ problem: { cost, size }, own }: Turn, marginal: Float64Array): boolean {
  copyRun(cost.gradient, 0, marginal, own, size);
  return allFinite(cost.gradient, size);
}

/** A small player takes less time than a poll, and a large one polls by itself. */
function pollAt(player: number): void {
  if (player % 16 === 0) poll();
}

/** The players of one process. Each one's part of an answer depends on its part of the question alone. */
export class Agents {
  private readonly seats: Seat[];
  private readonly costs: Cost[];
  private readonly sets: StrategySet[];
  private readonly turns: Turn[];
  private readonly inputs: Int32Array;
  private readonly sizes = { view: 0, own: 0, read: 0, player: 0 };
  /** Each player's coordinates and then its reads, as positions in the extended profile and in the seats' view. */
  private readonly inProfile: Int32Array;
  private readonly inView: Int32Array;
  private readonly blanks = new BlankAnswers(this.sizes);

  /** The seats are in player order. */
  constructor(seats: Seat[]) {
    const players = seats.map((seat) => seat.player);
    this.seats = seats;
    const bySize = new Map<number, Turn>();
    this.costs = seats.map((seat, k) => (pollAt(k), costOf(seat)));
    this.sets = players.map((player, k) => (pollAt(k), StrategySet.of(player)));
    this.turns = players.map(
      ({ lower: { length } }) => bySize.get(length) ?? bySize.set(length, new Turn(length)).get(length)!,
    );
    this.inputs = Int32Array.from(players, (player) => player.reads.length);
    for (const { lower, reads } of players) {
      this.sizes.own += lower.length;
      this.sizes.read += reads.length;
    }
    const view = viewOf(players);
    const rank = new Int32Array((view.at(-1) ?? 0) + 1);
    view.forEach((position, k) => (rank[position] = k));
    const positions = (this.inProfile = positionsOf(players));
    const inView = (this.inView = new Int32Array(positions.length));
    for (let k = 0; k < positions.length; k++) inView[k] = rank[positions[k]];
    this.sizes.view = view.length;
    this.sizes.player = seats.length;
  }

  /**
   * The question's `view` fields may also be longer than the seats' view, and are then the whole extended profile.
   * The next answer overwrites this one's arrays.
   */
  answer<Q extends Question>(question: Q): AnswerTo<Q> {
    const { costs, sets, turns, inputs, sizes } = this;
    const answer = this.blanks.to(question);
    const positions = question.profile.length > sizes.view ? this.inProfile : this.inView;
    const singular = answer.singular!;
    const asked = askedOf(question);
    for (let player = 0, own = 0, read = 0; player < turns.length; player++) {
      pollAt(player);
      const turn = turns[player];
      const { size } = turn.problem;
      turn.player = player;
      turn.own = own;
      turn.read = read;
      turn.inputs = inputs[player];
      turn.positions = positions;
      const isAsked = !asked || asked[player] === 1;
      const value = isAsked ? turn.begin(costs[player], sets[player], question) : NaN;
      const generalized = question.kind === 'certify' && this.seats[player].player.generalized;
      if (generalized) {
        const reads = turn.reads.subarray(0, turn.inputs);
        turn.problem.set = sets[player].restricted(restrictionsFacing(generalized, turn.problem.x, reads));
      }
      const outcome = value === value && this.reply(turn, value, question, answer);
      const answered = outcome === true;
      if (!answered) {
        const spans = { own: [own, own + size], read: [read, read + turn.inputs], player: [player, player + 1] };
        for (const field of answerFields(question)) answer[field]!.fill(0, ...spans[ANSWER_LAYOUTS[field]]);
      }
      if (outcome === 'failed') answer.slack![player] = 1;
      singular[player] = answered || !isAsked ? 0 : 1;
      own += size;
      read += turn.inputs;
    }
    return answer as unknown as AnswerTo<Q>;
  }

  /** False if the cost is singular. After a prediction has failed, the coordinator can still ask at another point. */
  private reply(turn: Turn, value: number, question: Question, answer: Fields): boolean | 'failed' {
    try {
      if (question.kind === 'marginal') return reportMarginal(turn, answer.marginal!);
      if (question.kind === 'predict') return predict(turn, question, answer as unknown as PredictAnswer);
      return certify(turn, value, question, answer as unknown as CertifyAnswer);
    } catch (cause) {
      if (!(cause instanceof SolverFailure)) throw cause;
      if (question.kind === 'predict') return 'failed';
      throw new Error(`${this.seats[turn.player].player.name} found no best response. ${cause.message}`, { cause });
    }
  }
}
