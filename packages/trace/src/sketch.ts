import {
  evenly,
  indicesByName,
  indicesOfAll,
  ownValue,
  type Constraint,
  type ProfileFunction,
  type PublicGame,
  type PublicPlayer,
} from '@kyfan/game';
import { entryLabel, shortened } from './labels';
import type { ShownConstraint, ShownCoordinate, Sketch } from './records';

export const MOST_COORDINATES = 32;
const MOST_PLAYERS = 16;
const MOST_CONSTRAINTS = 32;
const MOST_STEPS = 1000;

/** A sketch, and where its entries stand in the game. */
export interface Selection {
  sketch: Sketch;
  positions: number[];
  shared: number[];
  own: { player: PublicPlayer; constraint: Constraint }[];
}

/** Labels name the columns of a trace, so two that came out alike must be told apart. */
function distinguish(items: { label: string }[]): void {
  const taken = new Set<string>();
  for (const item of items) {
    const { label } = item;
    for (let copy = 2; taken.has(item.label); copy++) item.label = `${label}#${copy}`;
    taken.add(item.label);
  }
}

function firstCoordinates(player: PublicPlayer, index: number, most: number): ShownCoordinate[] {
  const shown: ShownCoordinate[] = [];
  for (const { name, size, vector, simplex, labels, indices } of player.variables) {
    const start = player.offset + shown.length;
    for (let k = 0; k < size && shown.length < most; k++) {
      shown.push({
        label: `${shortened(player.name)}.${entryLabel(name, vector ? k : undefined, indices && indicesByName(indices), labels)}`,
        player: index,
        lower: player.lower[shown.length],
        upper: player.upper[shown.length],
        ...(simplex && { simplex: { start, size } }),
      });
    }
  }
  return shown;
}

/** What varies in g as the shown coordinates move. There is none if a term mixes them with others, or is huge. */
function shownPart(g: ProfileFunction, offset: number, places: Map<number, number>): ProfileFunction | undefined {
  const shown = (j: number): boolean => places.has(offset + j);
  const place = (j: number): number => places.get(offset + j) as number;
  const terms = g.terms.filter(({ variables }) => variables.some(shown));
  const steps = terms.reduce((sum, { formula }) => sum + formula.steps.length, 0);
  if (steps > MOST_STEPS || !terms.every(({ variables }) => variables.every(shown))) return undefined;
  return {
    constant: 0,
    index: g.index.filter(shown).map(place),
    coefficient: g.coefficient.filter((_, k) => shown(g.index[k])),
    terms: terms.map((term) => ({ ...term, variables: term.variables.map(place) })),
  };
}

/** Chooses what a trace and the dashboard show of a game: all of a small one, an even sample of a large one. */
export function select(game: PublicGame): Selection {
  const whole = game.dimension <= MOST_COORDINATES;
  const chosen = evenly(game.players.length, whole ? Infinity : MOST_PLAYERS);
  const share = whole ? Infinity : Math.floor(MOST_COORDINATES / chosen.length);
  const byPlayer = chosen.map((i) => firstCoordinates(game.players[i], i, share));
  const positions = byPlayer.flatMap((list) => list.map(({ player }, k) => game.players[player].offset + k));
  const places = new Map(positions.map((position, place) => [position, place]));

  const indices = indicesOfAll(game.sharedIndices);
  const describe = ({ name, row, equality, g }: Constraint, owner?: PublicPlayer): ShownConstraint => ({
    label:
      (owner ? `${shortened(owner.name)}.` : '') + entryLabel(name, row, owner ? undefined : ownValue(indices, name)),
    equality,
    limit: Math.abs(g.constant),
    part: shownPart(g, owner?.offset ?? 0, places),
  });
  const shared = evenly(game.shared.length, MOST_CONSTRAINTS);
  const players = chosen.map((i) => game.players[i]);
  const allOwn = players.flatMap((player) => player.constraints.map((constraint) => ({ player, constraint })));
  const own = evenly(allOwn.length, MOST_CONSTRAINTS).map((k) => allOwn[k]);
  const constraints = [
    ...shared.map((k) => describe(game.shared[k])),
    ...own.map(({ player, constraint }) => describe(constraint, player)),
  ];
  const coordinates = byPlayer.flat();
  distinguish(coordinates);
  distinguish(constraints);

  const sketch: Sketch = {
    name: shortened(game.name),
    players: game.players.length,
    dimension: game.dimension,
    coordinates,
    constraints,
    priced: shared.length,
    shared: game.shared.length,
    undrawn: game.shared.length + allOwn.length - constraints.filter(({ part }) => part).length,
  };
  return { sketch, positions, shared, own };
}
