/** Whole commands on the gallery's games at real sizes, beside a central interior-point solver. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { MODELS, writeModel, type ModelName } from '../models';
import { printTable, type Benchmark, type Cell, type Comparison } from './harness';
import { runSolve } from './processes';

type Size = Record<string, number>;

export const PUBLISHED: Record<ModelName, Size> = {
  charging: { vehicles: 1000 },
  batteries: { homes: 100 },
  'network-cournot': { firms: 200, markets: 50 },
  'power-market': { buses: 30, lines: 41, plants: 6, firms: 3, horizon: 24 },
  traffic: { rows: 4, columns: 6, spacing: 1, zones: 24, fleets: 24 },
  platoon: { cars: 5, horizon: 100 },
  'power-control': { users: 50, channels: 64 },
  capacity: { firms: 5, scenarios: 200 },
};

function solveCentrally(
  name: string,
  folder: string,
  size: Size,
): { seconds: number; quantity: string; values: number[] } {
  const args = ['-B', join(__dirname, 'peers', 'central.py'), name, folder, String(size.horizon ?? 0)];
  return JSON.parse(execFileSync('python3', args, { encoding: 'utf8', maxBuffer: Infinity, timeout: 300_000 }));
}

function beside(sizeOf: (name: ModelName) => Size, timeLimit: number): Benchmark {
  return async ({ folder, seed, quick }) => {
    const rows: Cell[][] = [];
    const comparisons: Comparison[] = [];
    for (const name of Object.keys(MODELS) as ModelName[]) {
      const size: Size = quick ? MODELS[name].sizes.example : sizeOf(name);
      const file = writeModel(name, folder, size, seed);
      const { result, seconds, megabytes } = await runSolve(file, ['--time-limit', String(timeLimit)], true);
      const central = solveCentrally(name, folder, size);
      const { quantity, values } = central;
      const ours = [result.aggregates?.[quantity] ?? result.players.flatMap((p) => p.strategy[quantity])].flat();
      const scale = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      const error = values.reduce((most, value, k) => Math.max(most, Math.abs(value - (ours[k] ?? NaN))), 0) / scale;
      const memory = megabytes.reduce((a, b) => a + b);
      rows.push([name, result.status, error, result.rounds, seconds, central.seconds, seconds / central.seconds]);
      const judge = (what: string, unit: string, ours: number, baseline: number, against: string): number =>
        comparisons.push({ what: `${name}: ${what}`, unit, ours, baseline, against, target: { atMost: 1 } });
      judge('time', 's', result.status === 'solved' ? seconds : Infinity, 3 * central.seconds + 2, '3 × central + 2 s');
      judge(`error in ${quantity}`, 'of the largest', error, 1e-3, 'allowed');
      judge('memory', 'MB', memory, 2000, 'allowed');
    }
    printTable(['game', 'status', 'error', 'rounds', 'kyfan (s)', 'central (s)', 'ratio'], rows);
    return comparisons;
  };
}

export const models = beside((name) => PUBLISHED[name], 30);
export const largeModels = beside((name) => MODELS[name].sizes.large, 120);
