import { basename } from 'node:path';
import { readGame, type ReadOptions, type TableOptions } from '@kyfan/formats';
import { InputError, printable, type Game } from '@kyfan/game';
import { solveRead } from '@kyfan/library';
import type { CustomMethod, GivenSettings } from '@kyfan/methods';
import type { NetworkConditions } from '@kyfan/network';
import { prepareFolder, writeFiles } from './files';
import { axesOf, chosen, describe, pointsOf, telling, type Axis, type Lists, type Point } from './grid';
import { extend, FIGURES, type Outcome, type Run, type Sample } from './run';
import { recordsOf, summaryOf, type Summary } from './tables';

export interface StudyOptions {
  /** By the names of settings and of network conditions. */
  vary?: Lists;
  /** The user's own methods, by the words that stand for them in `vary.method`. */
  methods?: Map<string, CustomMethod>;
  /** By the names of the games' parameters. */
  parameters?: Lists;
  read?: TableOptions;
  /** How many player processes there are, real or simulated. */
  processes?: number;
  /** Real processes and real delays, rather than the virtual clock. */
  real?: boolean;
  /** The folder to write to. */
  out: string;
  /** Ends the study, which then reports on the runs so far. */
  signal?: AbortSignal;
  /** Told which run begins. */
  onRun?(line: string): void;
}

export interface Study {
  table: Summary;
  /** The rows of the CSV file. */
  rows: Record<string, string | number | null>[];
  written: string[];
  interrupted: boolean;
}

/** A file that no point can read is the user's to mend before any run. */
function nameOf(read: (point: Point) => Game, points: Point[]): string {
  let first: unknown;
  for (const point of points) {
    try {
      return read(point).public.name;
    } catch (error) {
      first ??= error;
    }
  }
  throw first;
}

/** Reads a file again only when the parameters change. */
function readerOf(file: string, axes: Axis[], options: ReadOptions): (point: Point) => Game {
  let last: { key: string; game?: Game; error?: unknown } | undefined;
  return (point) => {
    const parameters = chosen<Record<string, number>>(axes, point, 'parameter');
    const key = JSON.stringify(parameters);
    try {
      if (last?.key !== key) last = { key, game: readGame(file, { ...options, parameters }) };
    } catch (error) {
      last = { key, error };
    }
    if (!last.game) throw last.error;
    return last.game;
  };
}

/** The games' own names; or their files, where the names do not tell them apart. */
function titlesOf(files: string[], names: string[]): string[] {
  const distinct = (titles: string[]): boolean => titles.every(Boolean) && new Set(titles).size === files.length;
  return [names, files.map((file) => basename(file))].find(distinct) ?? files;
}

export async function runStudy(given: string[], options: StudyOptions): Promise<Study> {
  const { processes, real = false, out, signal, methods = new Map() } = options;
  const files = [...new Set(given)];
  const axes = axesOf(options.vary ?? {}, options.parameters ?? {}, [...methods.keys()]);
  const points = pointsOf(axes);
  const inputs = new Set(files);
  const reading = { ...options.read, onTable: (table: string) => inputs.add(table) };
  const readers = files.map((file) => readerOf(file, axes, reading));
  const names = readers.map((read) => nameOf(read, points));
  prepareFolder(out, [...inputs]);

  async function runAt(read: (point: Point) => Game, point: Point, curve: Sample[]): Promise<Outcome> {
    try {
      const settings = chosen<GivenSettings>(axes, point, 'setting');
      const result = await solveRead(read(point), {
        ...settings,
        method: methods.get(settings.method) ?? settings.method,
        network: chosen<NetworkConditions>(axes, point, 'network'),
        inProcess: !real,
        processes,
        signal,
        onProgress: (progress) => extend(curve, progress),
      });
      const figures = Object.fromEntries(FIGURES.map((figure) => [figure, result[figure]]));
      const { status, message, aggregates, indices } = result;
      return { status, message, aggregates, indices, ...figures };
    } catch (error) {
      return { status: error instanceof InputError ? 'refused' : 'failed', message: (error as Error).message };
    }
  }

  const runs: Run[] = [];
  for (const [g, game] of titlesOf(files, names).entries()) {
    for (const point of points) {
      if (signal?.aborted) break;
      const count = `${runs.length + 1} of ${files.length * points.length}`;
      options.onRun?.(printable(`run ${count}: ${game}, ${describe(axes, point, telling(axes))}`));
      const curve: Sample[] = [];
      runs.push({ game, point, curve, ...(await runAt(readers[g], point, curve)) });
    }
  }
  // A mistake that all runs share leaves nothing to study.
  if (runs.length && runs.every(({ status }) => status === 'refused')) throw new InputError(runs[0].message!);
  const interrupted = Boolean(signal?.aborted);
  const written = runs.length ? writeFiles(out, { axes, runs, real, interrupted }) : [];
  return { table: summaryOf(axes, runs), rows: recordsOf(axes, runs), written, interrupted };
}
