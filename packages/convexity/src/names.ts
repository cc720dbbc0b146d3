import {
  coordinateName,
  indicesByName,
  InputError,
  labelsAt,
  recalled,
  type PublicGame,
  type PlayerResult,
} from '@kyfan/game';
import { maxNorm } from '@kyfan/numerics';
import type { Trial } from './trial';
import type { Finding } from './verdict';

/** The most variables that a witness names. */
const LEADING = 4;

/** A trial as plain data, in the game's names. */
export function findingOf(game: PublicGame, { holds, proved, reason, point, direction, deviation }: Trial): Finding {
  const finding: Finding = { holds, evidence: proved ? 'proved' : 'sampled', reason };
  if (!point || !direction) return finding;
  const largest = maxNorm(direction);
  const leading = Array.from(direction.keys())
    .sort((a, b) => Math.abs(direction[b]) - Math.abs(direction[a]))
    .slice(0, LEADING)
    .sort((a, b) => a - b)
    .map((position) => ({ name: coordinateName(game, position), position }));
  const witness = {
    point: Array.from(point, (at) => at + 0),
    direction: Array.from(direction, (d) => d / largest + 0),
    leading,
  };
  return { ...finding, witness: deviation ? { ...witness, deviation: Array.from(deviation) } : witness };
}

/** The profile that these strategies make up, matched by name. */
export function profileOf(
  game: PublicGame,
  given: Pick<PlayerResult, 'name' | 'strategy' | 'indices'>[],
): Float64Array {
  const byName = new Map(given.map((player) => [player.name, player]));
  const values = game.players.flatMap((player) =>
    player.variables.flatMap((variable) => {
      const { name, size, indices } = variable;
      const earlier = byName.get(player.name);
      const entries = recalled(variable, earlier?.strategy, earlier?.indices);
      const missing = entries.findIndex((value) => !Number.isFinite(value));
      if (missing < 0) return entries;
      if (indices && entries.some(Number.isFinite)) {
        const entry = `${player.name}.${name}[${labelsAt(indicesByName(indices), missing)}]`;
        throw new InputError(`the point to check at needs a number for ${entry}`);
      }
      throw new InputError(
        `the point to check at needs ${size === 1 ? 'a number' : `${size} numbers`} for ${player.name}.${name}`,
      );
    }),
  );
  return Float64Array.from(values);
}
