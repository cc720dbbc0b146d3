import {
  evenly,
  indicesByName,
  indicesOfAll,
  ownValue,
  variableAt,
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

/** A player's first coordinates. An index often begins with entries that are fixed at 0, so there the free ones are sampled. */
function chosenCoordinates({ variables, lower, upper }: PublicPlayer, most: number): number[] {
  const all = [...Array(variables.reduce((sum, { size }) => sum + size, 0)).keys()];
  const free = all.filter((j) => lower[j] < upper[j]);
  if (all.length <= most || free.length === 0 || !variables.some(({ indices }) => indices)) return all.slice(0, most);
  const count = Math.min(most, free.length);
  return Array.from({ length: count }, (_, k) => free[Math.floor(((k + 0.5) * free.length) / count)]);
}

function shownCoordinate(player: PublicPlayer, index: number, j: number): ShownCoordinate {
  const [{ name, size, vector, simplex, labels, indices }, k] = variableAt(player, j);
  return {
    label: `${shortened(player.name)}.${entryLabel(name, vector ? k : undefined, indices && indicesByName(indices), labels)}`,
    player: index,
    lower: player.lower[j],
    upper: player.upper[j],
    ...(simplex && { simplex: { start: player.offset + j - k, size } }),
  };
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
  const pairs = chosen.flatMap((i) => chosenCoordinates(game.players[i], share).map((j) => ({ i, j })));
  const positions = pairs.map(({ i, j }) => game.players[i].offset + j);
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
  const coordinates = pairs.map(({ i, j }) => shownCoordinate(game.players[i], i, j));
  distinguish(coordinates);
  distinguish(constraints);

  const generalized = players.reduce((sum, player) => sum + (player.generalized?.constraints.length ?? 0), 0);
  const sketch: Sketch = {
    name: shortened(game.name),
    players: game.players.length,
    dimension: game.dimension,
    coordinates,
    constraints,
    priced: shared.length,
    shared: game.shared.length,
    undrawn: game.shared.length + allOwn.length + generalized - constraints.filter(({ part }) => part).length,
  };
  return { sketch, positions, shared, own };
}
