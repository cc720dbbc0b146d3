import { join } from 'node:path';
import { medians, type Benchmark } from './harness';
import { ROOT, runNode, runSolved } from './processes';

const RIVER_BASIN = join(ROOT, 'examples', 'river-basin.yaml');

export const startup: Benchmark = async ({ quick }) => {
  const [ours, baseline] = await medians(
    quick ? 3 : 15,
    async () => 1000 * (await runSolved(RIVER_BASIN)).seconds,
    async () => 1000 * (await runNode(['-e', ''])).seconds,
  );
  const [, ...players] = (await runSolved(RIVER_BASIN, [], true)).megabytes;
  if (players.length < 3) throw new Error(`saw only ${players.length} of the 3 player processes`);
  const [bare] = (await runNode(['-e', 'setTimeout(() => {}, 200)'], true)).megabytes;
  const memory = { what: 'peak memory of a player process', unit: 'MB', ours: Math.max(...players) };
  return [
    { what: 'the whole river-basin solve', unit: 'ms', ours, baseline, against: 'bare node', target: { atMost: 8 } },
    { ...memory, baseline: bare, against: 'bare node' },
    { ...memory, baseline: 90, against: 'the limit', target: { atMost: 1 } },
  ];
};
