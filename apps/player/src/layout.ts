import { availableParallelism } from 'node:os';
import { InputError, shareOf } from '@kyfan/game';

/** Up to this many players have a process each. */
const FEW = 8;

/** A process costs about 85 MB besides its players, so 100,000 players fit in 1 GB only in a few. */
const CROWD = { players: 10_000, processes: 3 };

function usualProcesses(players: number): number {
  if (players <= FEW) return players;
  return Math.min(availableParallelism(), players > CROWD.players ? CROWD.processes : Infinity);
}

/** How many processes a local run has for so many players. */
export function processCount(players: number, processes?: number): number {
  if (processes !== undefined && !(Number.isInteger(processes) && processes >= 1)) {
    throw new InputError(`processes cannot be ${processes}: it must be a whole number, at least 1`);
  }
  return Math.min(players, processes ?? usualProcesses(players));
}

/** The players of each process in a local run. */
export function layoutOf(players: number[], processes?: number): number[][] {
  const size = processCount(players.length, processes);
  return Array.from({ length: size }, (_, rank) => shareOf(players.length, rank, size).map((k) => players[k]));
}
