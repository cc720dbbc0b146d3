import type { CheckOptions, Verdict } from '@kyfan/convexity';
import type { Game } from '@kyfan/game';
import { checkFeasible } from '@kyfan/methods';

/** Refuses an empty feasible set, and classifies the game. */
export async function checkRead(game: Game, at?: CheckOptions['at']): Promise<Verdict> {
  checkFeasible(game.public);
  const { checkGame } = await import('@kyfan/convexity');
  return checkGame(game, { at });
}
