import { describeVerdict } from '@kyfan/convexity';
import { readGame, readResult } from '@kyfan/formats';
import { checkRead } from '@kyfan/library';
import { showStatus } from '../terminal/status-line';
import { styleFor } from '../terminal/style';
import { fold, jsonLine } from '../terminal/text';
import { readOptions, tableOptions, type ReadFlags } from './reading';

export async function check(file: string, flags: ReadFlags & { at?: string; json?: boolean }): Promise<void> {
  const at = flags.at === undefined ? undefined : readResult(flags.at, tableOptions(flags));
  showStatus(`Reading ${file}`);
  const game = readGame(file, readOptions(flags));
  showStatus('Checking the game');
  const verdict = await checkRead(game, at);
  showStatus('');
  const { columns } = styleFor(process.stdout);
  const lines = describeVerdict(verdict)
    .split('\n')
    .map((line) => fold(line, columns, line.startsWith(' ') ? 4 : 0));
  process.stdout.write(flags.json ? jsonLine(verdict) : `${lines.join('\n')}\n`);
}
