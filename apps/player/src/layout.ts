import { availableParallelism } from 'node:os';
import { InputError, shareOf } from '@kyfan/game';

/** Up to this many players have a process each. */
const FEW = 8;

/** The players of each process in a local run. */
export function layoutOf(players: number[], processes?: number): number[][] {
  if (processes !== undefined && !(Number.isInteger(processes) && processes >= 1)) {
    throw new InputError(`processes cannot be ${processes}: it must be a whole number, at least 1`);
  }
  const size = Math.min(players.length, processes ?? (players.length <= FEW ? FEW : availableParallelism()));
  return Array.from({ length: size }, (_, rank) => shareOf(players.length, rank, size).map((k) => players[k]));
}
