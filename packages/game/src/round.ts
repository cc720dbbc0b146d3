import type { Peers } from './consensus/peers';

/**
 * What is asked and answered in one round. A question to the whole game and a question to one process have the same
 * fields, and each field has one of four layouts, over the players concerned and in player order:
 *
 * - `view`: the ascending positions of the extended profile (x, aggregates) that those players own or read. For the
 *   whole game it is the whole extended profile.
 * - `own`: one number for each coordinate of each player.
 * - `read`: one number for each of each player's `reads`.
 * - `player`: one number for each player.
 *
 * Every number is finite. An answer depends on its question alone, so a round can be asked again.
 * Below, f(u) is a player's cost at its strategy u, with the others' strategies as in `profile`, and x is its own
 * part of `profile`.
 */
export type Layout = 'view' | 'own' | 'read' | 'player';

export interface PredictQuestion {
  kind: 'predict';
  profile: Float64Array;
  /** Positive. Subproblem (3.1) is y⁺ = argmin f(u) + tilt·u + ½ Σ rhoⱼ(uⱼ − xⱼ)² over the player's own set. */
  rho: Float64Array;
  /** What the shared constraints' prices add to each marginal cost. 0 if absent. */
  tilt?: Float64Array;
  /** The strategy y that the answer compares with x. It is y⁺ if absent. */
  deviation?: Float64Array;
  /** `size` and `length` come together, and ask for the diagonal scalings. Both are non-negative. */
  size?: Float64Array;
  length?: Float64Array;
  /** As in a `MarginalQuestion`. Everyone is asked if it is absent. */
  asked?: Float64Array;
  /**
   * 1 for each player who may rest on a cusp, where its cost rises with an infinite slope as √u does from 0. A steep
   * slope then stands in. Otherwise it is singular there, since every cusp is a local minimum that would trap it.
   */
  cusps?: Float64Array;
  /** 1 for each player whose answer need only be right to single precision, if that is quicker. */
  rough?: Float64Array;
  /**
   * These three come together, and augment (3.1) by ½ Σ penaltyₖ(cₖ − c̄)². Here c is the derivative of f(u) − f(origin) by the
   * inputs, and c̄ its weighted mean. `condition` bounds the curvature of the whole over ρ. The prediction is then what
   * √condition steps from `origin` reach. Only a player with a bilinear cost, one mix and one ρ heeds them.
   */
  origin?: Float64Array;
  penalty?: Float64Array;
  condition?: Float64Array;
}

/**
 * Where f has kinks, every derivative and `bend` are those of the smooth minorant f̃ that weighs the branches of
 * each kink as the optimality condition of (3.1) does at y⁺. Elsewhere f̃ = f.
 */
export interface PredictAnswer {
  /** y⁺. */
  prediction: Float64Array;
  /** ∇f̃(x). */
  marginal: Float64Array;
  /** ∇f̃(y). */
  subgradient: Float64Array;
  /** The derivative of f̃(x) − f̃(y) by each input. For an aggregate, the input is the others' part of it. */
  cross: Float64Array;
  /** f̃(x) − f̃(y) − ∇f̃(y)·(x − y), which is of order ‖x − y‖² and so must not come from subtracting costs. */
  bend: Float64Array;
  /** f(x) − f̃(x): 0 for a smooth cost. */
  slack: Float64Array;
  /**
   * 1 where the cost or a derivative is not finite at `profile` or at `deviation`; that player's other numbers are 0.
   * It is 1 too where the player's solver failed on (3.1), and `slack` is then 1.
   */
  singular: Float64Array;
  /** The second derivative of f̃ by each coordinate, at x. */
  curvature?: Float64Array;
  /**
   * ‖(∂marginalⱼ/∂zₖ · sizeₖ)ₖ‖₂ over all own coordinates and inputs z: how large the terms are that cancel in marginalⱼ.
   * The jump of each kink that y⁺ sits on counts as a term.
   */
  magnitude?: Float64Array;
  /** ‖(∂marginalⱼ/∂zₖ · lengthₖ)ₖ‖₂ over the inputs z alone. */
  coupling?: Float64Array;
}

export interface CertifyQuestion {
  kind: 'certify';
  profile: Float64Array;
  tilt?: Float64Array;
  /** The typical size of each entry of `profile`. */
  size: Float64Array;
  /** Further bounds on the deviation u, both or neither. The largest finite number stands for no bound. */
  lower?: Float64Array;
  upper?: Float64Array;
  /**
   * How large the terms are that make up each entry of `profile` and of `tilt`. They come together, and ask for
   * `response` and `relativeGain`.
   */
  terms?: Float64Array;
  tiltTerms?: Float64Array;
}

/** How far a player's `gain` can be trusted. */
export const Evidence = {
  /** The cost is provably convex in the player's own variables, or the best response is provably global. */
  proved: 0,
  /** The cost was convex at every point tried, and a search found no better response. */
  sampled: 1,
  /** The cost is not convex, and a better response than the one found may exist. */
  local: 2,
} as const;

/** Why the supremum of a player's gain is not attained. Without the question's `terms`, every kind is sent as 1. */
export const Runaway = {
  none: 0,
  /** The best response runs off to infinity. `gain` is then taken within `size` of x. */
  infinity: 1,
  /** It runs into a point where the cost is undefined. */
  undefined: 2,
  /** It runs into a cost of −∞. */
  pole: 3,
} as const;

export interface CertifyAnswer {
  /** f(x). */
  cost: Float64Array;
  /** sup of f(x) − f(u) + tilt·(x − u) over the player's own set, and never negative. */
  gain: Float64Array;
  runaway: Float64Array;
  evidence: Float64Array;
  singular: Float64Array;
  /** The best u that was found. */
  response?: Float64Array;
  /**
   * `gain` over its sensitivity Σ |∂gain/∂z|·terms, for z in the profile and the tilt: by what part of their terms those
   * would have to be wrong to explain it. At most 1. `UNANSWERED` for a player who gave neither this nor `response`.
   */
  relativeGain?: Float64Array;
}

/** What stands in the optional fields of an answer that came without them. */
export const UNANSWERED = -1;
export const OPTIONAL_ANSWERS = ['response', 'relativeGain'] as const;

/** Asks some players for their marginal costs alone. A process that seats none of them is sent nothing. */
export interface MarginalQuestion {
  kind: 'marginal';
  profile: Float64Array;
  /** 1 for each player who is asked, else 0. */
  asked: Float64Array;
}

/** The numbers of a player who was not asked mean nothing. At a kink, `marginal` is any subgradient. */
export type MarginalAnswer = Pick<PredictAnswer, 'marginal' | 'singular'>;

export type Question = PredictQuestion | CertifyQuestion | MarginalQuestion;
export type AnswerTo<Q extends Question> = {
  predict: PredictAnswer;
  certify: CertifyAnswer;
  marginal: MarginalAnswer;
}[Q['kind']];
export type Answer = AnswerTo<Question>;

/** 1 for each player that a question is put to. Undefined if it is put to all. */
export function askedOf(question: Question): Float64Array | undefined {
  return question.kind === 'certify' ? undefined : question.asked;
}

/** How many of these players a question to the whole game is put to. */
export function askedAmong(question: Question, players: number[]): number {
  const asked = askedOf(question);
  return asked ? players.reduce((sum, i) => sum + asked[i], 0) : players.length;
}

export const QUESTION_LAYOUTS = {
  profile: 'view',
  rho: 'own',
  tilt: 'own',
  deviation: 'own',
  size: 'view',
  length: 'view',
  lower: 'own',
  upper: 'own',
  terms: 'view',
  tiltTerms: 'own',
  asked: 'player',
  cusps: 'player',
  rough: 'player',
  origin: 'own',
  penalty: 'read',
  condition: 'player',
} as const satisfies Record<
  Exclude<keyof PredictQuestion | keyof CertifyQuestion | keyof MarginalQuestion, 'kind'>,
  Layout
>;

export const ANSWER_LAYOUTS = {
  prediction: 'own',
  marginal: 'own',
  subgradient: 'own',
  cross: 'read',
  bend: 'player',
  slack: 'player',
  singular: 'player',
  curvature: 'own',
  magnitude: 'own',
  coupling: 'own',
  cost: 'player',
  gain: 'player',
  runaway: 'player',
  evidence: 'player',
  response: 'own',
  relativeGain: 'player',
} as const satisfies Record<keyof PredictAnswer | keyof CertifyAnswer, Layout>;

const CERTIFIED = ['cost', 'gain', 'runaway', 'evidence', 'singular'] as const;
const RESPONDED = [...CERTIFIED, ...OPTIONAL_ANSWERS] as const;
const MARGINALS = ['marginal', 'singular'] as const;
const PREDICTED = ['prediction', 'marginal', 'subgradient', 'cross', 'bend', 'slack', 'singular'] as const;
const PROBED = [...PREDICTED, 'curvature', 'magnitude', 'coupling'] as const;

/** The fields that the answer to a question has. Questions of one shape get the same list, so it can serve as a key. */
export function answerFields(question: Question): readonly (keyof typeof ANSWER_LAYOUTS)[] {
  if (question.kind === 'certify') return question.terms ? RESPONDED : CERTIFIED;
  if (question.kind === 'marginal') return MARGINALS;
  return question.size ? PROBED : PREDICTED;
}

/** What has crossed the wire so far, in both directions, set-up included. */
export interface Traffic {
  /** Scatters and gathers that the transport made itself: seating the players, and rounds asked again. */
  extraRounds: number;
  messages: number;
  bytes: number;
  processes: number;
}

/** When a round may end without all of its answers. */
export interface Quorum {
  /** This share of the processes must have answered since the last round ended, to this question or an earlier one. */
  share: number;
  /** No player's latest answer may be to a question from more rounds ago than this. */
  maxDelay: number;
}

/** Each player's latest answer, and its delay: how many rounds before this one it was asked for. */
export interface LatestAnswer {
  answer: PredictAnswer;
  delays: Float64Array;
}

/** All the players, as the coordinator's mathematics sees them. */
export interface Players {
  /** One round. The answer's arrays may be overwritten by the next one. Rejects with `RunBroken` if it cannot be had. */
  ask<Q extends Question>(question: Q): Promise<AnswerTo<Q>>;
  /**
   * A round that ends at its quorum. A process that is busy is asked when it is free. Successive questions must have the
   * same fields. Absent where all players answer at once.
   */
  askQuorum?(question: PredictQuestion, quorum: Quorum): Promise<LatestAnswer>;
  /** Absent where the players cannot talk to each other. */
  peers?: Peers;
  traffic(): Traffic;
}
