import { existsSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import type { TableOptions } from '@kyfan/formats';
import { InputError, onceEach, printable } from '@kyfan/game';
import type { CustomMethod } from '@kyfan/methods';
import { prepareFolder, writeFiles } from './files';
import { axesOf, describe, pointsOf, telling, type Lists, type Point } from './grid';
import type { Run } from './run';
import { LocalRunner, type Runner, type Setup } from './runner';
import { mediansOf, recordsOf, summaryOf, type Summary, type Table } from './tables';
import { WorkerRunner } from './worker';

export interface StudyOptions {
  /** By the names of settings and of network conditions. */
  vary?: Lists;
  /** The user's own methods, by the paths that stand for them in `vary.method`. */
  methods?: Map<string, CustomMethod>;
  /** By the names of the games' parameters. */
  parameters?: Lists;
  read?: TableOptions;
  /** How many player processes there are, real or simulated. */
  processes?: number;
  /** Real processes and real delays, rather than the virtual clock. */
  real?: boolean;
  /** How many runs go at once. By default one a core. */
  jobs?: number;
  /** The path of a script that calls `serveRuns`. Without it the runs take turns in this process. */
  worker?: string;
  /** The folder to write to. */
  out: string;
  /** Ends the study, which then reports on the runs so far. */
  signal?: AbortSignal;
  /** Told which run begins. */
  onRun?(line: string): void;
}

export interface Study {
  table: Summary;
  /** It has no rows unless runs are repeated over seeds. */
  medians: Table;
  /** The rows of the CSV file. */
  rows: Record<string, string | number | null>[];
  written: string[];
  interrupted: boolean;
}

/** A file that no point can read is the user's to mend before any run. */
function nameOf(runner: LocalRunner, file: string, points: Point[]): string {
  let first: unknown;
  for (const point of points) {
    try {
      return runner.read({ file, point }).public.name;
    } catch (error) {
      first ??= error;
    }
  }
  throw first;
}

/** The games' own names; or their files, where the names do not tell them apart. */
function titlesOf(files: string[], names: string[]): string[] {
  const distinct = (titles: string[]): boolean => titles.every(Boolean) && new Set(titles).size === files.length;
  return [names, files.map((file) => basename(file))].find(distinct) ?? files;
}

/** Real runs would slow each other down, so they take turns unless the user says otherwise. */
function jobsOf({ jobs, real }: StudyOptions): number {
  if (jobs === undefined) return real ? 1 : availableParallelism();
  if (Number.isInteger(jobs) && jobs >= 1) return jobs;
  throw new InputError(`jobs cannot be ${jobs}: it must be a whole number, at least 1`);
}

export async function runStudy(given: string[], options: StudyOptions): Promise<Study> {
  const { processes, real = false, out, signal, worker, methods = new Map() } = options;
  const files = [...new Set(given)];
  const axes = axesOf(options.vary ?? {}, options.parameters ?? {}, [...methods.keys()]);
  const points = pointsOf(axes);
  const width = Math.min(jobsOf(options), files.length * points.length);
  const graphs = axes.find(({ kind, name }) => kind === 'setting' && name === 'graph')?.values ?? [];
  const inputs = new Set([...files, ...graphs.map(String).filter((graph) => existsSync(graph))]);
  // Every process reads the games, and would repeat the same warnings.
  const onWarning = onceEach(options.read?.onWarning);
  const read = { ...options.read, onWarning, onTable: (table: string) => inputs.add(table) };
  const setup: Setup = { axes, read, methods, processes, real };
  const local = new LocalRunner(setup, signal);
  const titles = titlesOf(
    files,
    files.map((file) => nameOf(local, file, points)),
  );
  prepareFolder(out, [...inputs]);

  const jobs = files.flatMap((file, g) => points.map((point) => ({ file, game: titles[g], point })));
  const runs: Run[] = [];
  let begun = 0;
  async function work(runner: Runner): Promise<void> {
    while (begun < jobs.length && !signal?.aborted) {
      const r = begun++;
      const { file, game, point } = jobs[r];
      options.onRun?.(printable(`run ${r + 1} of ${jobs.length}: ${game}, ${describe(axes, point, telling(axes))}`));
      runs[r] = { game, point, ...(await runner.run({ file, point })) };
    }
    runner.close?.();
  }
  // A pipe cannot be read again by another process.
  const isParallel = worker && width > 1 && files.every((file) => statSync(file).isFile());
  const runners = isParallel ? Array.from({ length: width }, () => new WorkerRunner(worker, setup, signal)) : [local];
  await Promise.all(runners.map(work));

  // A mistake that all runs share leaves nothing to study.
  if (runs.length && runs.every(({ status }) => status === 'refused')) throw new InputError(runs[0].message!);
  const interrupted = Boolean(signal?.aborted);
  const written = runs.length ? writeFiles(out, { axes, runs, real, interrupted }) : [];
  return {
    table: summaryOf(axes, runs),
    medians: mediansOf(axes, runs),
    rows: recordsOf(axes, runs),
    written,
    interrupted,
  };
}
