import { dirname } from 'node:path';
import { readOpenGame, writeSplit } from '@kyfan/formats';
import { counted, grouped, printable } from '@kyfan/game';
import { checkFeasible } from '@kyfan/methods';
import { catchSignals } from '../exit';
import { showStatus, tickStatus } from '../terminal/status-line';
import { shellPath } from '../terminal/text';
import { readOptions, type ReadFlags } from './reading';

export function split(file: string, flags: ReadFlags & { out: string }): void {
  // A signal then cancels the writing, which removes its draft.
  catchSignals();
  showStatus(`Reading ${file}`);
  const game = readOpenGame(file, readOptions(flags));
  checkFeasible(game.public);
  const { coordinator, players } = writeSplit(game, flags.out, (done) =>
    tickStatus(() => `Writing the players' files: ${grouped(done)} of ${grouped(game.costs.length)}`),
  );
  showStatus('');
  const lines = [
    `Wrote ${coordinator}, and ${counted(players.length, 'file')} in ${dirname(players[0])}.`,
    "A player's file holds its cost and its secret: give it to that player alone. Next:",
    `  kyfan coordinator ${shellPath(coordinator)} --listen 127.0.0.1:7400`,
    `  kyfan player ${shellPath(players[0])} --connect ws://127.0.0.1:7400`,
  ];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}
