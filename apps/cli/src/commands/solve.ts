import { readGame } from '@kyfan/formats';
import type { SeatEvent } from '@kyfan/game';
import { solveRead, type LocalPlan } from '@kyfan/library';
import { say, showStatus } from '../terminal/status-line';
import { readOptions, type ReadFlags } from './reading';
import { runAndReport, seatLine, type RunFlags } from './running';

type SolveFlags = RunFlags & ReadFlags & Pick<LocalPlan, 'processes' | 'inProcess' | 'restarts'>;

export async function solve(file: string, flags: SolveFlags): Promise<void> {
  showStatus(`Reading ${file}`);
  const game = readGame(file, readOptions(flags));
  showStatus('Seating the players');
  // Drop-outs that the user imposed are no news.
  const onSeat = (event: SeatEvent): void => {
    if (event.type === 'lost' && event.code !== 'dropout') say(seatLine(game.public, event));
  };
  await runAndReport(flags, (plan) => solveRead(game, { ...plan, onSeat }));
}
