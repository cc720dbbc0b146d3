import type { TableOptions } from '@kyfan/formats';
import { printable } from '@kyfan/game';
import { SETTINGS, type CustomMethod } from '@kyfan/methods';
import { NETWORK_SETTINGS } from '@kyfan/network';
import { runStudy, type StudyOptions } from '@kyfan/study';
import { catchSignals, EXIT } from '../exit';
import { givenOf, inFlagTerms } from '../flags';
import { isMethodFile, loadMethod } from '../method-file';
import { say, showStatus } from '../terminal/status-line';
import { styleFor } from '../terminal/style';
import { paragraphs, table } from '../terminal/table';
import { jsonLine } from '../terminal/text';
import { tableOptions } from './reading';

const GRID = { ...SETTINGS, ...NETWORK_SETTINGS };

type StudyFlags = Pick<StudyOptions, 'out' | 'processes' | 'real' | 'jobs'> &
  TableOptions &
  Partial<Record<keyof typeof GRID, string[]>> & { set?: Record<string, string[]>; json?: boolean };

export async function study(files: string[], flags: StudyFlags): Promise<void> {
  const { out, processes, real, jobs, set: parameters } = flags;
  const methods = new Map<string, CustomMethod>();
  for (const file of flags.method?.map((text) => text.trim()).filter(isMethodFile) ?? [])
    methods.set(file, await loadMethod(file));
  showStatus('Reading the games');
  const done = await runStudy(files, {
    vary: givenOf(flags, GRID),
    methods,
    parameters,
    read: tableOptions(flags),
    out,
    processes,
    real,
    jobs,
    worker: require.resolve('#dist/study-worker.js'),
    signal: catchSignals(),
    onRun: showStatus,
  });
  showStatus('');
  const { header, rows, notes } = done.table;
  const style = styleFor(process.stdout);
  const medians = table(done.medians.header, done.medians.rows, style);
  const text = paragraphs([table(header, rows, style), medians, notes.map(inFlagTerms).map(printable)]);
  process.stdout.write(flags.json ? jsonLine(done.rows) : text);
  for (const file of done.written) say(`Wrote ${file}`);
  if (done.interrupted) process.exitCode = EXIT.interrupted;
}
