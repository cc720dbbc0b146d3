/** Whole commands as the players or the horizon grow tenfold. */
import { writeModel, type ModelName } from '../models';
import { printTable, type Benchmark, type Cell, type Comparison } from './harness';
import { runSolved } from './processes';

const FACTORS = [1, 2, 5, 10];

/** The size that grows, its first value, and the other sizes. */
const SERIES: [ModelName, string, number, (count: number) => object][] = [
  ['charging', 'vehicles', 300, () => ({})],
  ['batteries', 'homes', 30, () => ({})],
  ['network-cournot', 'firms', 100, (firms) => ({ markets: Math.ceil(firms / 4) })],
  ['platoon', 'horizon', 25, () => ({ cars: 5 })],
  ['capacity', 'scenarios', 100, () => ({ firms: 5 })],
];

export const scaling: Benchmark = async ({ folder, seed, quick }) => {
  const rows: Cell[][] = [];
  const comparisons: Comparison[] = [];
  for (const [name, grown, first, others] of SERIES) {
    const counts = FACTORS.map((factor) => factor * (quick ? 3 : first));
    const times: number[] = [];
    for (const count of counts) {
      const file = writeModel(name, folder, { ...others(count), [grown]: count }, seed);
      const { seconds, result } = await runSolved(file, ['--time-limit', '60']);
      times.push(seconds);
      rows.push([name, `${grown}: ${count}`, result.rounds, seconds]);
    }
    const compare = (k: number, other: number, atMost: number): number =>
      comparisons.push({
        what: `${name}, ${grown}: ${counts[k]}`,
        unit: 's',
        ours: times[k],
        baseline: times[other],
        against: `${grown}: ${counts[other]}`,
        target: { atMost },
      });
    compare(counts.length - 1, 0, 15);
    // Each size against the quickest larger one.
    for (let k = 0; k + 1 < counts.length; k++) compare(k, times.lastIndexOf(Math.min(...times.slice(k + 1))), 1);
  }
  printTable(['game', 'size', 'rounds', 'seconds'], rows);
  return comparisons;
};
