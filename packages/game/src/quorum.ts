import { ANSWER_LAYOUTS, answerFields } from './round';
import type { LatestAnswer, PredictAnswer, PredictQuestion, Quorum } from './round';
import { BlankAnswers, type Route, type Router } from './routing';

/**
 * Each player's latest answer, over an unbroken series of rounds that have a quorum. It decides when such a round
 * ends, on sockets and on the virtual clock alike. The first of the series waits for everyone.
 */
export class LatestAnswers {
  private readonly held: PredictAnswer;
  private readonly given: PredictAnswer;
  /** For each player, the round whose question it answered last. */
  private readonly answered: Float64Array;
  /** The processes that have answered since the last round ended, by their first players. */
  private readonly heard = new Set<number>();

  constructor(
    private readonly router: Router,
    private readonly question: PredictQuestion,
  ) {
    const blank = (): PredictAnswer => new BlankAnswers(router.sizes).to(question) as unknown as PredictAnswer;
    [this.held, this.given] = [blank(), blank()];
    this.answered = new Float64Array(router.sizes.player).fill(-Infinity);
  }

  /** Takes one process's answer to the question of that round. */
  place(part: PredictAnswer, route: Route, round: number): void {
    this.router.place(part, route, this.held);
    for (const i of route.player) this.answered[i] = round;
    this.heard.add(route.player[0]);
  }

  /** Whether a round may end: its quorum has answered, and nobody's answer is too old. */
  suffice(round: number, processes: number, { share, maxDelay }: Quorum): boolean {
    // A product such as 0.55 × 100 comes out a little above the whole number that it means.
    const needed = Math.ceil(share * processes * (1 - 1e-12));
    return this.heard.size >= needed && this.answered.every((answered) => round - answered <= maxDelay);
  }

  /** Ends a round. Answers that come later leave the result alone, until the next round ends. */
  take(round: number): LatestAnswer {
    const { held, given } = this;
    for (const field of answerFields(this.question) as (keyof PredictAnswer)[]) given[field]!.set(held[field]!);
    this.heard.clear();
    return { answer: given, delays: this.answered.map((answered) => round - answered) };
  }
}

/** A copy of one process's part of the whole game's answer. */
export function partOf(answer: PredictAnswer, route: Route): PredictAnswer {
  const fields = Object.entries(answer).map(([field, whole]: [string, Float64Array]) => [
    field,
    Float64Array.from(route[ANSWER_LAYOUTS[field as keyof PredictAnswer]], (position) => whole[position]),
  ]);
  return Object.fromEntries(fields);
}
