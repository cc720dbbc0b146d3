import { availableParallelism } from 'node:os';
import { readGame } from '@kyfan/formats';
import { counted } from '@kyfan/game';
import { solveRead, startEarly, type LocalPlan } from '@kyfan/library';
import { processCount } from '@kyfan/player';
import { showStatus } from '../terminal/status-line';
import { readOptions, type ReadFlags } from './reading';
import { protectInputs, runAndReport, saySeat, type RunFlags } from './running';

type SolveFlags = RunFlags & ReadFlags & Pick<LocalPlan, 'processes' | 'inProcess' | 'restarts'>;

/** Processes boot while the game is read, and these even before it is known how many are needed. */
const EARLY_PROCESSES = Math.min(3, availableParallelism());

export async function solve(file: string, flags: SolveFlags): Promise<void> {
  const early = flags.inProcess ? undefined : startEarly(Math.min(EARLY_PROCESSES, flags.processes ?? Infinity));
  try {
    await runAndReport(file, flags, (plan) => {
      const game = readGame(file, {
        ...readOptions(flags),
        onTable: (table) => protectInputs([table], flags),
        onPlayers: (count) => early?.keepSpares(processCount(count, flags.processes)),
      });
      showStatus(`Setting up ${counted(game.public.players.length, 'player')}`);
      const onSeat: LocalPlan['onSeat'] = (event) => event.type === 'lost' && saySeat(game.public, event);
      return solveRead(game, { ...plan, early, onSeat, onBegin: () => showStatus('First iteration') });
    });
  } finally {
    await early?.close();
  }
}
