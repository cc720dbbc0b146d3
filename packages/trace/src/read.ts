import { createReadStream } from 'node:fs';
import { fileFault, InputError } from '@kyfan/game';
import { Columns } from './columns';
import { VERSION, type TraceRecord } from './records';
import { opensAsTrace } from './write';

function parsed(line: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(line.trimStart()) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Not `readline`, which since Node 24 also breaks at U+2028, a character that JSON may hold as it is. */
async function* linesOf(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let begun = '';
  for await (const chunk of chunks) {
    const lines = chunk.split(/\n|\r(?=[^\n])/);
    lines[0] = begun + lines[0];
    begun = lines.pop()!;
    yield* lines;
  }
  yield begun;
}

function checkOpening(path: string): void {
  let isTrace: boolean;
  try {
    isTrace = opensAsTrace(path);
  } catch (error) {
    throw new InputError(`cannot read the trace: ${fileFault(error)}`, { file: path });
  }
  if (!isTrace) throw new InputError('this is not a trace; `kyfan solve GAME --trace FILE` writes one', { file: path });
}

/** Streams a trace's records, a header first. A line that is cut short or damaged is passed over, with a warning. */
export async function* readTrace(path: string, warn: (message: string) => void): AsyncGenerator<TraceRecord> {
  checkOpening(path);
  const { SCHEMAS } = await import('./schema');
  const input = createReadStream(path, 'utf8');
  let columns: Columns | undefined;
  let line = 0;
  let damaged = 0;
  let firstDamaged = 0;
  try {
    for await (const text of linesOf(input)) {
      line++;
      if (!text.trim()) continue;
      const row = parsed(text);
      const schema = SCHEMAS.get(row?.type);
      if (typeof row?.type === 'string' && !schema) continue;
      if (row?.type === 'header' && row.version !== VERSION) {
        const reason = `this trace has version ${JSON.stringify(row.version)}, and this kyfan reads version ${VERSION}`;
        throw new InputError(`${reason}: open it with a newer kyfan`, { file: path, line });
      }
      if (!row || !schema?.safeParse(row).success) {
        if (!damaged++) firstDamaged = line;
        continue;
      }
      const record = row as unknown as TraceRecord;
      if (record.type === 'header') columns = new Columns(record.game);
      if (columns) yield record.type === 'iteration' ? columns.frame(row) : record;
    }
  } finally {
    input.destroy();
  }
  if (!columns)
    throw new InputError('the trace has no whole header, so it cannot be replayed', { file: path, line: 1 });
  if (damaged) {
    const others = damaged > 1 ? `, and ${damaged - 1} more like it` : '';
    warn(`${path}:${firstDamaged}: passed over a line that is cut short or damaged${others}`);
  }
}
