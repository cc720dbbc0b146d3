import { printable } from '@kyfan/game';
import type { PublicGame } from '@kyfan/game';

const SHOWN = 5;

/** Some players in a sentence: "mill", "mill and farm", or the first few "and 95 more". Safe for a terminal. */
export function namePlayers(game: PublicGame, indices: number[]): string {
  const names = indices.slice(0, SHOWN).map((index) => printable(game.players[index].name));
  if (indices.length > SHOWN) names.push(`${indices.length - SHOWN} more`);
  const last = names.pop() ?? 'no one';
  return names.length ? `${names.join(', ')} and ${last}` : last;
}
