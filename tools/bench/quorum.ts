import { readGame } from '@kyfan/formats';
import type { Result } from '@kyfan/game';
import { solveRead } from '@kyfan/library';
import type { GivenSettings } from '@kyfan/methods';
import { writeModel } from '../models';
import { median, printTable, type Benchmark } from './harness';

const NETWORK = { latency: 5, jitter: 20, dropouts: 0.01 };
const CONTENDERS: Record<string, GivenSettings> = {
  '--quorum 0.8': { method: 'asynchronous', quorum: 0.8 },
  '--quorum 1': { method: 'asynchronous', quorum: 1 },
  'the default method': {},
};

/** What not waiting saves on the virtual clock: 20 firms in 7 markets, each in a process, over five network seeds. */
export const quorum: Benchmark = async ({ folder, seed, quick }) => {
  const game = readGame(writeModel('network-cournot', folder, { firms: 20, markets: 7 }, seed));
  const seeds = quick ? [1] : [1, 2, 3, 4, 5];
  const rows: [name: string, rounds: number, messages: number, mean: number, each: string][] = [];
  for (const [name, settings] of Object.entries(CONTENDERS)) {
    const results: Result[] = [];
    for (const seed of seeds) {
      const plan = { ...settings, inProcess: true, sharesCores: true, processes: 20, network: { ...NETWORK, seed } };
      const result = await solveRead(game, plan);
      if (result.status !== 'solved') throw new Error(`${name} ended as ${result.status} with the seed ${seed}`);
      results.push(result);
    }
    rows.push([
      name,
      median(results.map(({ rounds }) => rounds)),
      median(results.map(({ messages }) => messages)),
      results.reduce((sum, { seconds }) => sum + seconds / seeds.length, 0),
      results.map(({ seconds }) => seconds.toFixed(1)).join(', '),
    ]);
  }
  printTable(['run', 'median rounds', 'median messages', 'mean virtual seconds', 'with each seed'], rows);
  const figure = { what: 'virtual time at --quorum 0.8', unit: 's', ours: rows[0][3] };
  return [
    { ...figure, baseline: rows[1][3], against: rows[1][0], target: { timesLess: 3 } },
    { ...figure, baseline: rows[2][3], against: rows[2][0] },
  ];
};
