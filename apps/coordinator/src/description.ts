import type { PublicGame, Route } from '@kyfan/game';
import type { Description } from '@kyfan/protocol';

/** What the process with this route needs to know of the game, if it has not read the players' files. */
export function describeSeats(game: PublicGame, route: Route): Description {
  return {
    dimension: game.dimension,
    aggregates: game.aggregates.map(({ name }) => name),
    view: Array.from(route.view),
    players: Array.from(route.player, (index) => {
      const { name, variables, offset, lower, upper, reads } = game.players[index];
      return { name, variables, offset, lower, upper, reads };
    }),
  };
}
