import { poll, type SetDescription, type Simplex } from '@kyfan/numerics';
import { smoothFunction } from './functions';
import type { ProfileFunction, PublicGame, PublicPlayer } from './model';

function simplicesOf(player: PublicPlayer, offset: number): Simplex[] {
  const simplices: Simplex[] = [];
  let start = offset;
  for (const { size, simplex } of player.variables) {
    if (simplex) simplices.push({ start, size });
    start += size;
  }
  return simplices;
}

/** The same function with its coordinates at new positions, in the same order. */
export function renumbered(f: ProfileFunction, position: (coordinate: number) => number): ProfileFunction {
  const terms = f.terms.map((term) => ({ ...term, variables: term.variables.map(position) }));
  return { ...f, index: f.index.map(position), terms };
}

/** A player's own strategy set, in its own coordinates. */
export function ownSet(player: PublicPlayer): SetDescription {
  return {
    lower: player.lower,
    upper: player.upper,
    simplices: simplicesOf(player, 0),
    restrictions: player.constraints.map(({ g, equality }) => ({ g: smoothFunction(g), equality })),
  };
}

/** The product of all own sets, without the shared constraints. The restrictions are in player order. */
export function productSet({ dimension, players }: PublicGame): SetDescription {
  const lower = new Float64Array(dimension);
  const upper = new Float64Array(dimension);
  for (const player of players) {
    lower.set(player.lower, player.offset);
    upper.set(player.upper, player.offset);
  }
  return {
    lower,
    upper,
    simplices: players.flatMap((player) => simplicesOf(player, player.offset)),
    restrictions: players.flatMap(({ constraints, offset }) => {
      if (constraints.length) poll();
      return constraints.map(({ g, equality }) => ({ g: smoothFunction(renumbered(g, (j) => j + offset)), equality }));
    }),
  };
}
