import { Router, type AnswerTo, type Fields, type Players, type PredictAnswer, type Question } from '@kyfan/game';
import { Lagrangian } from './lagrangian';
import type { MultiplierGame } from './multiplier-game';

/**
 * The players of the multiplier game: the given ones, and the multipliers, for whom the coordinator answers. In the
 * certificate's round the multipliers play no part, since each player responds within its constraints.
 */
export function multiplierPlayers({ game, route, constrained }: MultiplierGame, players: Players): Players {
  const router = new Router(game);
  const terms = constrained.map((place) => new Lagrangian(place));
  const store: Fields = {};

  function withTerms<Q extends Question>(question: Q): Q {
    if (question.kind !== 'predict') return question;
    const [tilt, rho] = [question.tilt?.slice() ?? new Float64Array(game.dimension), question.rho.slice()];
    for (const term of terms) {
      term.evaluate(question.profile);
      term.addToSubproblem(tilt, rho);
    }
    return { ...question, tilt, rho };
  }

  return {
    async ask<Q extends Question>(question: Q): Promise<AnswerTo<Q>> {
      const part = await players.ask(router.slice(withTerms(question), route, store));
      const answer = router.blankAnswer(question);
      for (const values of Object.values(answer)) values.fill(0);
      router.place(part, route, answer);
      if (question.kind === 'predict') for (const term of terms) term.addToAnswer(question, answer as PredictAnswer);
      return answer as AnswerTo<Q>;
    },
    traffic: () => players.traffic(),
  };
}
