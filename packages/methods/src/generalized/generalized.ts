import { smoothFunction, type Players, type PublicGame, type Result } from '@kyfan/game';
import { pricesByName } from '../reporting/report';
import type { Geometry, RunOptions } from '../run';
import { breach } from '../workspace';
import { dualName, multiplierGame, MULTIPLIERS, type MultiplierGame } from './multiplier-game';
import { multiplierPlayers } from './multiplier-players';
import { Lagrangian } from './lagrangian';

type Solver = (game: PublicGame, players: Players, options: RunOptions) => Promise<Result>;

/** Solves a generalized game as its multiplier game. The caller sees the given players alone. */
export async function solveGeneralized(
  given: PublicGame,
  players: Players,
  options: RunOptions,
  solve: Solver,
): Promise<Result> {
  const lifted = multiplierGame(given);
  const { start, onProgress } = options;
  const shortened = (geometry: Geometry): Geometry =>
    Object.fromEntries(Object.entries(geometry).map(([key, x]) => [key, x.subarray(0, given.dimension)])) as Geometry;
  const result = await solve(lifted.game, multiplierPlayers(lifted, players), {
    ...options,
    start: start && { ...start, players: [...start.players, ...earlierMultipliers(lifted, start.players)] },
    onProgress: onProgress && ((progress) => onProgress({ ...progress, geometry: shortened(progress.geometry) })),
  });

  const violation = Math.max(result.violation, largestBreach(lifted, result));
  for (const { player, index, dual } of lifted.constrained) {
    const values = Float64Array.from(result.players[dual].strategy[MULTIPLIERS] as number[]);
    result.players[index].multipliers = pricesByName(player.generalized!.constraints, values);
  }
  return { ...result, players: result.players.slice(0, given.players.length), violation };
}

function earlierMultipliers({ constrained }: MultiplierGame, earlier: Result['players']): Result['players'] {
  const byName = new Map(earlier.map(({ name, multipliers }) => [name, new Map(Object.entries(multipliers ?? {}))]));
  return constrained.flatMap(({ player: { name, generalized } }) => {
    const known = byName.get(name);
    if (!known?.size) return [];
    const values = generalized!.constraints.map(({ name, row = 0 }) => [known.get(name)].flat()[row] ?? 0);
    return { name: dualName(name), strategy: { [MULTIPLIERS]: values }, cost: null, regret: null };
  });
}

function largestBreach({ game, constrained }: MultiplierGame, { players }: Result): number {
  const x = Float64Array.from(
    players.flatMap(({ strategy }, i) => game.players[i].variables.flatMap(({ name }) => strategy[name])),
  );
  const profile = Float64Array.from([...x, ...game.aggregates.map(({ sum }) => smoothFunction(sum).value(x))]);
  let largest = 0;
  for (const place of constrained) {
    const term = new Lagrangian(place);
    term.evaluate(profile);
    place.player.generalized!.constraints.forEach((h, k) => (largest = Math.max(largest, breach(h, term.values[k]))));
  }
  return largest;
}
