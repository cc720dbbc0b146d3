import type { ProcessStatus, PublicGame, Seating } from '@kyfan/game';
import type { SeatingRecord, ShownProcess } from './records';
import { shortened } from './labels';

const MOST_PROCESSES = 10;

export function shownProcess(process: ProcessStatus, game: PublicGame): ShownProcess {
  const { players, host, pid, connected, roundSeconds, holdingSeconds } = process;
  const name = shortened(game.players[players[0]].name);
  return { name, players: players.length, host: shortened(host), pid, connected, roundSeconds, holdingSeconds };
}

function byTrouble(a: ProcessStatus, b: ProcessStatus): number {
  return +a.connected - +b.connected || b.holdingSeconds - a.holdingSeconds || b.roundSeconds - a.roundSeconds;
}

export function seatingRecord({ processes, missing }: Seating, game: PublicGame, iteration: number): SeatingRecord {
  const shown = processes.toSorted(byTrouble).slice(0, MOST_PROCESSES);
  return {
    type: 'seating',
    iteration,
    processes: processes.length,
    missing: missing.length,
    firstMissing: missing.length ? shortened(game.players[missing[0]].name) : null,
    shown: shown.sort((a, b) => a.players[0] - b.players[0]).map((process) => shownProcess(process, game)),
  };
}
