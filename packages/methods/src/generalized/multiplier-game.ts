import { renumbered, type PublicGame, type PublicPlayer, type Route } from '@kyfan/game';

/** Where the numbers of a player with generalized constraints, and of its multipliers, stand in the multiplier game. */
export interface Constrained {
  /** As the given game has it. */
  player: PublicPlayer;
  index: number;
  /** For each of its coordinates and then its inputs: the position in the extended profile. */
  inProfile: Int32Array;
  /** In the `read` layout: each of its inputs, its first multiplier, and the first read of the multipliers' player. */
  inputReads: Int32Array;
  multiplierReads: number;
  dualReads: number;
  /** The coordinates and inputs that the multipliers' player reads, in the order of its reads. */
  readByDual: number[];
  /** The multipliers' player, and its first coordinate. */
  dual: number;
  offset: number;
}

export interface MultiplierGame {
  game: PublicGame;
  /** Where the given game's numbers stand. */
  route: Route;
  constrained: Constrained[];
}

const range = (length: number, first = 0): number[] => Array.from({ length }, (_, k) => first + k);

/**
 * A generalized game as an ordinary one. A player with constraints h(x) ≤ 0 that read its rivals pays μ·h(x) instead,
 * and one more player chooses the multipliers μ ≥ 0 to maximize that payment. At an equilibrium of this game each
 * player's Karush–Kuhn–Tucker conditions hold. The further players and their coordinates come last.
 */
export function multiplierGame(given: PublicGame): MultiplierGame {
  const added = given.players.reduce((sum, { generalized }) => sum + (generalized?.constraints.length ?? 0), 0);
  const moved = (position: number): number => (position < given.dimension ? position : position + added);
  const constrained: Constrained[] = [];
  const read: number[] = [];
  let [offset, reads] = [given.dimension, 0];

  const players = given.players.map((player, index): PublicPlayer => {
    const count = player.generalized?.constraints.length ?? 0;
    const variables = player.reads.filter((position) => position < given.dimension);
    const inputReads = Int32Array.from(player.reads, (_, k) => reads + k + (k < variables.length ? 0 : count));
    for (const position of inputReads) read.push(position);
    if (count) {
      const inProfile = Int32Array.from([...range(player.lower.length, player.offset), ...player.reads.map(moved)]);
      const [multiplierReads, dual] = [reads + variables.length, given.players.length + constrained.length];
      const readByDual = range(inProfile.length).sort((a, b) => inProfile[a] - inProfile[b]);
      constrained.push({
        player,
        index,
        inProfile,
        inputReads,
        multiplierReads,
        dualReads: 0,
        readByDual,
        dual,
        offset,
      });
    }
    const all = [...variables, ...range(count, offset), ...player.reads.slice(variables.length).map(moved)];
    offset += count;
    reads += all.length;
    return { ...player, reads: all, taken: player.taken?.map((k) => k + count), generalized: undefined };
  });
  for (const each of constrained) {
    each.dualReads = reads;
    reads += each.readByDual.length;
    players.push(dualPlayer(each));
  }

  const route = {
    view: Int32Array.from(range(given.dimension + given.aggregates.length), moved),
    own: Int32Array.from(range(given.dimension)),
    read: Int32Array.from(read),
    player: Int32Array.from(given.players.keys()),
  };
  const named = given.named && {
    ...given.named,
    list: given.named.list.map((each) => ({ ...each, entries: each.entries.map((f) => renumbered(f, moved)) })),
  };
  return { game: { ...given, dimension: offset, players, named }, route, constrained };
}

export const MULTIPLIERS = 'multipliers';

export function dualName(player: string): string {
  return `the multipliers of ${player}`;
}

function dualPlayer({ player, inProfile, readByDual, offset }: Constrained): PublicPlayer {
  const { constraints } = player.generalized!;
  return {
    name: dualName(player.name),
    variables: [{ name: MULTIPLIERS, size: constraints.length, vector: true, simplex: false }],
    offset,
    lower: constraints.map(({ equality }) => (equality ? -Infinity : 0)),
    upper: constraints.map(() => Infinity),
    start: constraints.map(() => NaN),
    constraints: [],
    weight: player.weight,
    maximizes: false,
    reads: readByDual.map((k) => inProfile[k]),
  };
}
