import { readGame, type ReadOptions } from '@kyfan/formats';
import { InputError, type Game, type Result } from '@kyfan/game';
import { solveRead } from '@kyfan/library';
import type { CustomMethod, GivenSettings } from '@kyfan/methods';
import type { NetworkConditions } from '@kyfan/network';
import { chosen, type Axis, type Point } from './grid';
import { DETAILS, extend, FIGURES, type Outcome, type Run, type Sample } from './run';

/** What all the runs of a study share. */
export interface Setup {
  axes: Axis[];
  read: ReadOptions;
  /** The user's own methods, by the words that stand for them on the method's axis. */
  methods: Map<string, CustomMethod>;
  processes?: number;
  real: boolean;
}

export interface Job {
  file: string;
  point: Point;
}

export type Finding = Omit<Run, 'game' | 'point'>;

/** Does one run at a time. Whatever goes wrong with a run is its finding. */
export interface Runner {
  run(job: Job): Promise<Finding>;
  close?(): void;
}

function outcomeOf(result: Result): Outcome {
  const figures = Object.fromEntries(FIGURES.map((figure) => [figure, result[figure]]));
  const details = DETAILS.flatMap((field) => {
    const detail = result[field];
    if (detail && typeof detail === 'object')
      return Object.entries(detail).map(([part, value]) => [`${field}.${part}`, value]);
    return detail === undefined ? [] : [[field, detail]];
  });
  const { status, message, aggregates, indices } = result;
  return { status, message, aggregates, indices, ...figures, details: Object.fromEntries(details) };
}

/** Runs in this process. */
export class LocalRunner implements Runner {
  private last?: { key: string; game?: Game; error?: unknown };

  constructor(
    private readonly setup: Setup,
    private readonly signal?: AbortSignal,
  ) {}

  /** Reads again only when the file or the parameters change. */
  read({ file, point }: Job): Game {
    const parameters = chosen<Record<string, number>>(this.setup.axes, point, 'parameter');
    const key = JSON.stringify([file, parameters]);
    try {
      if (this.last?.key !== key) this.last = { key, game: readGame(file, { ...this.setup.read, parameters }) };
    } catch (error) {
      this.last = { key, error };
    }
    if (!this.last.game) throw this.last.error;
    return this.last.game;
  }

  async run(job: Job): Promise<Finding> {
    const { axes, methods, processes, real } = this.setup;
    const curve: Sample[] = [];
    try {
      const settings = chosen<GivenSettings & { method: string }>(axes, job.point, 'setting');
      const result = await solveRead(this.read(job), {
        ...settings,
        method: methods.get(settings.method) ?? settings.method,
        network: chosen<NetworkConditions>(axes, job.point, 'network'),
        inProcess: !real,
        sharesCores: true,
        processes,
        signal: this.signal,
        onProgress: (progress) => extend(curve, progress),
      });
      return { curve, ...outcomeOf(result) };
    } catch (error) {
      return { curve, status: error instanceof InputError ? 'refused' : 'failed', message: (error as Error).message };
    }
  }
}
