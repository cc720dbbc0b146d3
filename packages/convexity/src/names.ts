import { InputError, type PublicGame, type PlayerResult } from '@kyfan/game';
import { maxNorm } from '@kyfan/numerics';
import type { Trial } from './trial';
import type { Finding } from './verdict';

/** The most variables that a witness names. */
const LEADING = 4;

function nameOf({ players }: PublicGame, position: number): string {
  const player = players.findLast(({ offset }) => offset <= position)!;
  let j = position - player.offset;
  const { name, vector } = player.variables.find(({ size }) => j < size || ((j -= size), false))!;
  return `${player.name}.${name}${vector ? `[${j + 1}]` : ''}`;
}

/** A trial as plain data, in the game's names. */
export function findingOf(game: PublicGame, { holds, proved, reason, point, direction, deviation }: Trial): Finding {
  const finding: Finding = { holds, evidence: proved ? 'proved' : 'sampled', reason };
  if (!point || !direction) return finding;
  const largest = maxNorm(direction);
  const leading = Array.from(direction.keys())
    .sort((a, b) => Math.abs(direction[b]) - Math.abs(direction[a]))
    .slice(0, LEADING)
    .sort((a, b) => a - b)
    .map((position) => ({ name: nameOf(game, position), position }));
  const witness = {
    point: Array.from(point, (at) => at + 0),
    direction: Array.from(direction, (d) => d / largest + 0),
    leading,
  };
  return { ...finding, witness: deviation ? { ...witness, deviation: Array.from(deviation) } : witness };
}

/** The profile that these strategies make up, matched by name. */
export function profileOf(game: PublicGame, given: Pick<PlayerResult, 'name' | 'strategy'>[]): Float64Array {
  const strategies = new Map(given.map(({ name, strategy }) => [name, strategy]));
  const values = game.players.flatMap((player) =>
    player.variables.flatMap(({ name, size }) => {
      const strategy = strategies.get(player.name);
      const entries = strategy && Object.hasOwn(strategy, name) ? [strategy[name]].flat() : [];
      if (entries.length === size && entries.every(Number.isFinite)) return entries;
      throw new InputError(
        `the point to check at needs ${size === 1 ? 'a number' : `${size} numbers`} for ${player.name}.${name}`,
      );
    }),
  );
  return Float64Array.from(values);
}
