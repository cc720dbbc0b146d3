import { cournot } from './games';
import { printTable, type Benchmark, type Comparison } from './harness';
import { runSolve } from './processes';
import { distance, marketEquilibrium, profileOf } from './reference';

export const market: Benchmark = async ({ folder, seed, quick }) => {
  const runs = [];
  for (const capped of [false, true]) {
    for (const size of quick ? [1000, 10_000] : [10_000, 100_000]) {
      const game = cournot(folder, seed, size, capped);
      const { result, seconds, megabytes } = await runSolve(game.file, [], true);
      runs.push({
        game: `${size.toLocaleString('en-US')} firms${capped ? ', capped' : ''}`,
        status: result.status,
        error: distance(profileOf(result), marketEquilibrium(game)),
        processes: result.processes,
        rounds: result.rounds,
        seconds,
        'peak MB in all': megabytes.reduce((a, b) => a + b),
        'bytes a round': result.bytes / result.rounds,
      });
    }
  }
  printTable(Object.keys(runs[0]), runs.map(Object.values));
  return [runs.slice(0, 2), runs.slice(2)].flatMap(([small, large]): Comparison[] => {
    const limit = (what: string, unit: string, ours: number, baseline: number): Comparison => {
      return { what: `${large.game}: ${what}`, unit, ours, baseline, against: 'the limit', target: { atMost: 1 } };
    };
    const growth = (what: string, unit: string, key: 'seconds' | 'peak MB in all' | 'bytes a round'): Comparison => {
      return { ...limit(what, unit, large[key], small[key]), against: small.game, target: { atMost: 12 } };
    };
    return [
      limit('error against bisection', '', large.error, 1e-6),
      limit('rounds to solve', 'rounds', large.status === 'solved' ? large.rounds : Infinity, 500),
      limit('memory', 'MB', large['peak MB in all'], 1000),
      growth('time', 's', 'seconds'),
      growth('memory', 'MB', 'peak MB in all'),
      growth('bytes a round', 'B', 'bytes a round'),
    ];
  });
};
