import { namesIn } from '@kyfan/formula';
import { InputError, type PublicPlayer, type SeatNames } from '@kyfan/game';
import type { Group } from '../game/players/group';
import { wordsIn } from '../game/players/player-table';
import type { CostFileSpec, GameSpec } from '../game/spec';
import { compileCost } from './own-formula';
import { plainNumber, type Slider, slidersOf } from './sliders';

/** What the page of one seat starts from. */
export interface Briefing {
  description?: string;
  sliders: Slider[];
  /** The game file's cost as its owner would write it, with the sliders as its parameters. Not every cost can be. */
  draft?: CostFileSpec;
}

export function briefingOf(game: GameSpec, group: Group, player: PublicPlayer, seat: SeatNames | undefined): Briefing {
  const { description = game.description, cost, payoff, variables, constraints, weight, sets } = group.spec;
  const formula = cost ?? payoff;
  if (!seat || (typeof formula !== 'string' && typeof formula !== 'number')) return { description, sliders: [] };

  /** The words, and those in the player's definitions of them, and so on. */
  const behind = (words: Iterable<string>): Set<string> => {
    const all = new Set(words);
    for (const word of all) {
      const { kind, value } = group.declared.get(word) ?? {};
      if (kind === 'parameter' || kind === 'expression') wordsIn(value, all);
    }
    return all;
  };
  const sums = seat.names.map(({ name }) => name).filter((name) => name.endsWith(')'));
  const inPublic = behind(wordsIn([game.aggregates, game.shared, variables, constraints, weight, sets, sums]));
  const inCost = behind(namesIn(`${formula}`));
  const values = seat.names.flatMap(({ name, entries }): [string, number][] => {
    const declaration = group.declared.get(name);
    const isNumber = declaration?.kind === 'column' || (declaration && plainNumber(declaration) !== undefined);
    return isNumber && inCost.has(name) && !inPublic.has(name) && Number.isFinite(entries[0].constant)
      ? [[name, entries[0].constant]]
      : [];
  });
  const sliders = slidersOf(game, new Map(values));

  const following = (kind: string): [string, string][] =>
    [...group.declared.values()]
      .filter(
        (each) =>
          each.kind === kind &&
          inCost.has(each.name) &&
          sliders.some(({ name }) => name !== each.name && behind([each.name]).has(name)),
      )
      .map(({ key, value }) => [key!, value as string]);
  const draft: CostFileSpec = {
    parameters: Object.fromEntries([...sliders.map(({ name, value }) => [name, value]), ...following('parameter')]),
    expressions: Object.fromEntries(following('expression')),
    [cost == null ? 'payoff' : 'cost']: formula,
  };
  try {
    compileCost(player, seat, draft);
    return { description, sliders, draft };
  } catch (error) {
    if (error instanceof InputError) return { description, sliders: [] };
    throw error;
  }
}
