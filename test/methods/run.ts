import { gameFromSpec } from '@kyfan/formats';
import { resolveSettings, solveGame } from '@kyfan/methods';
import { inProcessPlayers } from '@kyfan/player';

/** Solves a game in this process, with all that the driver offers. */
export function run(spec, settings = {}, options = {}) {
  const game = gameFromSpec(spec);
  return solveGame(game.public, inProcessPlayers(game), resolveSettings(settings), { now: () => 0, ...options });
}

/** A game of players with one variable each, from `name: [cost, bounds]`. */
export function scalarGame(players, shared = {}) {
  return {
    players: Object.entries(players).map(([name, [cost, bounds = {}]]) => ({
      name: `player_${name}`,
      variables: { [name]: bounds },
      cost,
    })),
    shared,
  };
}

export const profileOf = ({ players }) => players.flatMap(({ strategy }) => Object.values(strategy).flat());
export const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
export const seeds = (count) => [...Array(count).keys()];
