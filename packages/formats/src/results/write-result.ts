import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { fileFault, InputError, printable, type Result, writeDraft } from '@kyfan/game';
import { resultToCsv } from './result-csv';

/** JSON leaves C1 and bidi controls as they are. `printable` spells them as JSON escapes, which read back the same. */
function resultToJson(result: Result): string {
  return `${JSON.stringify(result, null, 2).split('\n').map(printable).join('\n')}\n`;
}

const WRITERS = new Map<string, (result: Result) => string>([
  ['.json', resultToJson],
  ['.csv', resultToCsv],
]);

function writerFor(file: string): (result: Result) => string {
  const writer = WRITERS.get(extname(file).toLowerCase());
  if (!writer) throw new InputError("a result's file name must end in .json or .csv", { file });
  return writer;
}

/** Writes a draft beside the file, which may then replace it, so that a failure leaves the old file whole. */
function withDraft(file: string, text: string, { replace }: { replace: boolean }): void {
  try {
    const old = statSync(file, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new Error(old.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
    if (old) accessSync(file, constants.W_OK);
    const target = old ? realpathSync(file) : file;
    if (!existsSync(dirname(target))) throw new Error('its folder does not exist');
    const draft = join(dirname(target), `.kyfan-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    writeDraft(draft, [text], old?.mode, replace ? target : undefined);
  } catch (error) {
    throw new InputError(`cannot write it: ${fileFault(error)}`, { file });
  }
}

/** Refuses now, before a long solve, a path that `writeResult` would refuse after it. Changes nothing. */
export function checkResultPath(path: string): void {
  writerFor(path);
  withDraft(path, '\n', { replace: false });
}

/** Writes JSON or CSV, by the extension. The file is replaced whole or not at all. */
export function writeResult(path: string, result: Result): void {
  withDraft(path, writerFor(path)(result), { replace: true });
}
