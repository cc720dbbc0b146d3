import { accessSync, constants, existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvText } from '@kyfan/formats';
import { fileFault, InputError } from '@kyfan/game';
import { figureOf, type Findings } from './figure';
import { reportOf } from './report';
import { aggregateRecordsOf, curveRecordsOf, medianRecordsOf, recordsOf } from './tables';

function csvOf(records: Record<string, string | number | null>[]): string {
  const columns = [...new Set(records.flatMap((record) => Object.keys(record)))];
  return csvText([columns, ...records.map((record) => columns.map((column) => record[column]))]);
}

const FILES: Record<string, (findings: Findings) => string> = {
  'study.csv': ({ axes, runs }) => csvOf(recordsOf(axes, runs)),
  'medians.csv': ({ axes, runs }) => csvOf(medianRecordsOf(axes, runs)),
  'curves.csv': ({ runs }) => csvOf(curveRecordsOf(runs)),
  'aggregates.csv': ({ axes, runs }) => csvOf(aggregateRecordsOf(axes, runs)),
  'report.html': reportOf,
  'rounds.svg': (findings) => figureOf(findings, 'rounds'),
  'bytes.svg': (findings) => figureOf(findings, 'bytes'),
  'seconds.svg': (findings) => figureOf(findings, 'seconds'),
};

function writing(file: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new InputError(`the study cannot be written here: ${fileFault(error)}`, { file });
  }
}

/** Before the runs, so that none of them is in vain. */
export function prepareFolder(folder: string, games: string[]): void {
  writing(folder, () => {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  });
  const inputs = games.map((game) => realpathSync(game));
  for (const file of Object.keys(FILES).map((name) => join(folder, name))) {
    if (!existsSync(file)) continue;
    if (inputs.includes(realpathSync(file))) {
      throw new InputError('the study would overwrite this game: choose another folder with --out', { file });
    }
    writing(file, () => accessSync(file, constants.W_OK));
  }
}

/** Returns their paths. */
export function writeFiles(folder: string, findings: Findings): string[] {
  return Object.entries(FILES).map(([name, textOf]) => {
    const [file, text] = [join(folder, name), textOf(findings)];
    writing(file, () => writeFileSync(file, text));
    return file;
  });
}
