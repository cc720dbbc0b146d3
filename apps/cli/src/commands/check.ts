import { describeVerdict } from '@kyfan/convexity';
import { readGame, readResult } from '@kyfan/formats';
import { checkRead } from '@kyfan/library';
import { jsonLine } from '../terminal/text';
import { readOptions, tableOptions, type ReadFlags } from './reading';

export async function check(file: string, flags: ReadFlags & { at?: string; json?: boolean }): Promise<void> {
  const at = flags.at === undefined ? undefined : readResult(flags.at, tableOptions(flags));
  const verdict = await checkRead(readGame(file, readOptions(flags)), at);
  process.stdout.write(flags.json ? jsonLine(verdict) : `${describeVerdict(verdict)}\n`);
}
