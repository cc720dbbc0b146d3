import { closeSync, openSync, readSync, statSync, writeFileSync } from 'node:fs';
import { fileFault, InputError, printable } from '@kyfan/game';
import { Columns } from './columns';
import { Recorder, type RunDescription } from './recorder';
import { FORMAT } from './records';

export interface TraceOptions extends RunDescription {
  /** Goes on after what the file holds, instead of replacing it. */
  resumed?: boolean;
  warn(message: string): void;
}

export type Trace = Pick<Recorder, 'seating' | 'progress' | 'seat' | 'finish'> & { close(): void };

const OPENING = `{"type":"header","format":"${FORMAT}"`;

/** Whether a file opens as a trace does, however soon it was cut short. */
export function opensAsTrace(path: string): boolean {
  const file = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(2 * OPENING.length);
    const text = bytes.toString('utf8', 0, readSync(file, bytes)).replace(/\s/g, '');
    return text.startsWith(OPENING) || OPENING.startsWith(text);
  } finally {
    closeSync(file);
  }
}

function endsMidLine(path: string, size: number): boolean {
  const file = openSync(path, 'r');
  const last = Buffer.alloc(1);
  readSync(file, last, 0, 1, size - 1);
  closeSync(file);
  return last.toString() !== '\n';
}

function create(path: string, resumed: boolean): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  const size = stats?.isFile() ? stats.size : 0;
  if (size && !opensAsTrace(path)) throw new Error('the file holds something else, which would be lost');
  const file = openSync(path, resumed ? 'a' : 'w');
  if (resumed && size && endsMidLine(path, size)) writeFileSync(file, '\n');
  return file;
}

/** Each record is written at once, so a killed run leaves all that it did and a slow disk fills no buffer. */
export function openTrace(path: string, options: TraceOptions): Trace {
  let file: number | undefined;
  try {
    file = create(path, options.resumed ?? false);
  } catch (error) {
    throw new InputError(`cannot write the trace: ${fileFault(error)}`, { file: path });
  }
  const attempt = (action: (open: number) => void): void => {
    try {
      if (file !== undefined) action(file);
    } catch (error) {
      options.warn(`${path}: the trace ends here, but the solve goes on: ${fileFault(error)}`);
      close();
    }
  };
  const close = (): void =>
    attempt((open) => {
      file = undefined;
      closeSync(open);
    });
  // Some readers break lines at U+2028 or U+0085, so `printable` spells those out, in escapes that JSON reads back.
  const writeLine = (text: string): void => attempt((open) => writeFileSync(open, `${printable(text)}\n`));

  const recorder = new Recorder(options, (record) =>
    writeLine(record.type === 'iteration' ? columns.json(record) : JSON.stringify(record)),
  );
  const columns = new Columns(recorder.header.game);
  writeLine(JSON.stringify(recorder.header));
  return Object.assign(recorder, { close });
}
