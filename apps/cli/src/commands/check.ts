import { describeVerdict } from '@kyfan/convexity';
import { readGame, readResult } from '@kyfan/formats';
import { checkRead } from '@kyfan/library';
import { styleFor } from '../terminal/style';
import { fold, jsonLine } from '../terminal/text';
import { readOptions, tableOptions, type ReadFlags } from './reading';

export async function check(file: string, flags: ReadFlags & { at?: string; json?: boolean }): Promise<void> {
  const at = flags.at === undefined ? undefined : readResult(flags.at, tableOptions(flags));
  const verdict = await checkRead(readGame(file, readOptions(flags)), at);
  const { columns } = styleFor(process.stdout);
  const lines = describeVerdict(verdict)
    .split('\n')
    .map((line) => fold(line, columns, line.startsWith(' ') ? 4 : 0));
  process.stdout.write(flags.json ? jsonLine(verdict) : `${lines.join('\n')}\n`);
}
