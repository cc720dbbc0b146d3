import type { AnswerTo, CertifyAnswer, Players, PredictAnswer, PredictQuestion, Question, Quorum } from '@kyfan/game';
import type { Plan, Report } from '@kyfan/game';
import { allFinite } from '@kyfan/numerics';
import type { Workspace } from '../workspace';
import type { Budget } from './budget';
import { Reads } from './reads';
import type { Slices } from '../stopping/slices';
import { Singular, Stop } from '../stopping/stop';

/** Asks the players for diagonal scalings, against these sizes and lengths of the coordinates. */
export interface Probe {
  size: Float64Array;
  length: Float64Array;
}

/** The fields of these names in a `CertifyQuestion`, for the coordinates alone and with Rosen's weights. */
export type CertificateScales = Record<'size' | 'terms' | 'tiltTerms', Float64Array>;

/** The fields of these names in a `PredictQuestion`, with Rosen's weights. The penalty is on the `covered` coordinates. */
export interface Augmentation {
  origin: Float64Array;
  covered: Float64Array;
  penalty: number;
  condition: number;
}

export interface Request {
  rho: Float64Array;
  tilt?: Float64Array;
  deviation?: Float64Array;
  probe?: Probe;
  /** 1 for each player who is asked, if not all are. `cross` is then theirs alone, and the others' numbers mean nothing. */
  asked?: Float64Array;
  /** As in a `PredictQuestion`. */
  rough?: Float64Array;
  augmentation?: Augmentation;
  /** Only if `takesQuorum`. */
  quorum?: Quorum;
}

export interface Scalings {
  curvature: Float64Array;
  magnitude: Float64Array;
  coupling: Float64Array;
}

/** A `PredictAnswer` for the costs times Rosen's weights. It holds until the next round. */
export interface Reply {
  prediction: Float64Array;
  marginal: Float64Array;
  subgradient: Float64Array;
  /** ∂ₓL(x, y) − M(x), which is Oᵀ(x − y) in a linear-quadratic game. */
  cross: Float64Array;
  /** As the players sent it: unweighted, one for each read. */
  crossByRead: Float64Array;
  /** Over all players. */
  bend: number;
  slack: number;
  slackByPlayer: Float64Array;
  scalings?: Scalings;
  /** Present if some answers are to earlier questions: for each player, by how many rounds. */
  delays?: Float64Array;
}

/** The one door to the players. It counts every round, applies Rosen's weights and adds replies in player order. */
export class Rounds {
  readonly reads: Reads;
  /** What each player's cost is multiplied by. */
  readonly weights: Float64Array;
  /** Whether players may rest on cusps. See `PredictQuestion.cusps`. */
  allowsCusps = false;
  private isWeighted = false;
  private readonly sent: Record<'profile' | 'size' | 'length' | 'rho' | 'tilt', Float64Array>;
  private readonly cross: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly players: Players,
    private readonly budget: Budget,
  ) {
    this.weights = new Float64Array(workspace.game.players.length);
    this.weigh(workspace.game.players.map(({ weight }) => weight));
    const reads = (this.reads = new Reads(workspace, this.weights));
    const [profile, size, length] = [reads.newExtended(), reads.newExtended(), reads.newExtended()];
    this.sent = { profile, size, length, rho: workspace.newProfile(), tilt: workspace.newProfile() };
    this.cross = workspace.newProfile();
  }

  /** Whether some players can answer later than others. */
  get takesQuorum(): boolean {
    return this.players.askQuorum !== undefined;
  }

  weigh(weights: ArrayLike<number>): void {
    this.weights.set(weights);
    this.isWeighted = this.weights.some((weight) => weight !== 1);
  }

  /** Throws `Singular` where a cost is undefined. */
  async predict(x: Float64Array, request: Request): Promise<Reply> {
    const { rho, tilt, deviation, probe, asked, rough, augmentation, quorum } = request;
    const { reads, sent } = this;
    this.budget.admit();
    reads.extend(x, sent.profile);
    if (probe) {
      reads.extendSizes(x, probe.size, sent.size);
      reads.extendLengths(x, probe.length, sent.length);
    }
    const question: PredictQuestion = {
      kind: 'predict',
      profile: sent.profile,
      rho: this.unweighted(rho, sent.rho),
      ...(tilt && { tilt: this.unweighted(tilt, sent.tilt) }),
      ...(deviation && { deviation }),
      ...(probe && { size: sent.size, length: sent.length }),
      ...(asked && { asked }),
      ...(rough && { rough }),
      ...(augmentation && {
        origin: augmentation.origin,
        penalty: reads.spread(augmentation.penalty, augmentation.covered),
        condition: this.weights.map(() => augmentation.condition),
      }),
      ...(this.allowsCusps && { cusps: this.weights.map(() => 1) }),
    };
    const { answer, delays } = quorum
      ? await this.players.askQuorum!(this.counted(question), quorum)
      : { answer: await this.ask(question) };
    this.refuseSingular(answer.singular, asked, answer.slack);
    if (asked) reads.dropUnasked(asked, answer.cross);
    reads.collect(x, answer.cross, this.cross);
    return { ...this.reply(answer), ...(delays?.some(Boolean) && { delays }) };
  }

  /** The marginal costs of the players for whom `asked` is 1. They hold until the next round; the others' mean nothing. */
  async marginals(x: Float64Array, asked: Float64Array): Promise<Float64Array> {
    const { profile } = this.sent;
    this.budget.admit();
    this.reads.extend(x, profile);
    const { marginal, singular } = await this.ask({ kind: 'marginal', profile, asked });
    this.refuseSingular(singular, asked);
    return this.weighted(marginal);
  }

  /** Lets the players go through so many rounds with their neighbours, or fewer at the round limit, and gets their report. */
  async watch(rounds: number, plan: () => Plan): Promise<{ report: Report; taken: number }> {
    const taken = this.budget.take(rounds);
    return { report: await this.players.peers!.watch(taken, plan), taken };
  }

  /** The certificate's round, which no limit forbids. Its answer is in the players' own units. */
  certify(x: Float64Array, tilt: Float64Array, scales: CertificateScales, slices?: Slices): Promise<CertifyAnswer> {
    const { reads, sent } = this;
    reads.extend(x, sent.profile);
    reads.extendSizes(x, scales.size, sent.size);
    reads.extendSizes(x, scales.terms, sent.length);
    return this.ask({
      kind: 'certify',
      profile: sent.profile,
      tilt: this.unweighted(tilt, sent.tilt),
      size: sent.size,
      terms: sent.length,
      tiltTerms: this.unweighted(scales.tiltTerms, sent.rho),
      ...slices,
    });
  }

  private ask<Q extends Question>(question: Q): Promise<AnswerTo<Q>> {
    return this.players.ask(this.counted(question));
  }

  private counted<Q extends Question>(question: Q): Q {
    for (const field of Object.values(question)) {
      if (typeof field !== 'string' && !allFinite(field)) {
        throw new Stop(
          'numerical-error',
          'The iterates overflowed. Bound the variables, or state the game in smaller units.',
        );
      }
    }
    this.budget.asked++;
    return question;
  }

  private refuseSingular(singular: Float64Array, asked?: Float64Array, slack?: Float64Array): void {
    const player = asked ? singular.findIndex((flag, i) => flag === 1 && asked[i] === 1) : singular.indexOf(1);
    if (player >= 0) throw new Singular(this.workspace.game.players[player].name, slack?.[player] === 1);
  }

  private reply(answer: PredictAnswer): Reply {
    const { weights } = this;
    let bend = 0;
    let slack = 0;
    for (let i = 0; i < weights.length; i++) {
      bend += weights[i] * answer.bend[i];
      slack += answer.slack[i] *= weights[i];
    }
    const { curvature, magnitude, coupling } = answer;
    return {
      prediction: answer.prediction,
      marginal: this.weighted(answer.marginal),
      subgradient: this.weighted(answer.subgradient),
      cross: this.cross,
      crossByRead: answer.cross,
      bend,
      slack,
      slackByPlayer: answer.slack,
      scalings: curvature &&
        magnitude &&
        coupling && {
          curvature: this.weighted(curvature),
          magnitude: this.weighted(magnitude),
          coupling: this.weighted(coupling),
        },
    };
  }

  private weighted(v: Float64Array): Float64Array {
    if (this.isWeighted) for (let j = 0; j < v.length; j++) v[j] *= this.weights[this.workspace.owner[j]];
    return v;
  }

  private unweighted(v: Float64Array, out: Float64Array): Float64Array {
    if (!this.isWeighted) return v;
    for (let j = 0; j < v.length; j++) out[j] = v[j] / this.weights[this.workspace.owner[j]];
    return out;
  }
}
