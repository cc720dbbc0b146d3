import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { cournot, heavy, sparseNetwork } from './games';
import { median, printTable, type Bench, type Benchmark, type Comparison } from './harness';
import { ROOT, runSolved } from './processes';
import type { Probe } from './probe';
import { bareRound, milliseconds, roundCost } from './round-cost';

/** The default method ends before any code is warm, so rounds are timed on the paper's, with a ρ that makes it crawl. */
const crawl = (maxRounds: number): Probe['settings'] => ({ method: 'algorithm1', rho: 3000, maxRounds });

/** Code that runs once a round is still being compiled after 10,000 rounds, with kyfan and with bare sockets alike. */
export const smallRounds = (quick: boolean): number => (quick ? 2000 : 40_000);

/** The runs that are timed here, and that the model of a round is checked against. */
export const PROBES = {
  small: ({ folder, seed, quick }: Bench): Probe => ({
    file: cournot(folder, seed, 8).file,
    processes: 8,
    settings: crawl(smallRounds(quick)),
  }),
  sparse({ folder, seed, quick }: Bench, degree: number): Probe & { players: number; edges: number } {
    const players = quick ? 1000 : 10_000;
    return { ...sparseNetwork(folder, seed, players, degree), players, processes: 2, settings: crawl(150) };
  },
  heavy: ({ folder, seed, quick }: Bench, processes: number): Probe => ({
    ...heavy(folder, seed, 4, quick ? 500 : 5000),
    processes,
    settings: crawl(150),
  }),
  market({ folder, seed, quick }: Bench): Probe & { players: number } {
    const players = quick ? 10_000 : 100_000;
    return { file: cournot(folder, seed, players).file, players, processes: 2, settings: crawl(80) };
  },
};

export const DEGREES = [4, 8, 16];

export const round: Benchmark = async (bench) => {
  const turns = [];
  for (let turn = 0; turn < (bench.quick ? 1 : 3); turn++) {
    const cost = await roundCost(bench.folder, PROBES.small(bench));
    turns.push({ cost, bare: await bareRound(8, cost.bytes, smallRounds(bench.quick)) });
  }
  const common = { unit: 'ms', baseline: median(turns.map(({ bare }) => bare)), against: 'bare ws, same bytes' };
  const whole = median(turns.map(({ cost }) => milliseconds(cost)));
  const asking = median(turns.map(({ cost }) => 1000 * cost.asking));
  return [
    { ...common, what: 'a round with 8 small players', ours: whole, target: { atMost: 1.5 } },
    { ...common, what: "the same, less the coordinator's mathematics", ours: asking },
  ];
};

export const sparse: Benchmark = async (bench) => {
  const runs = [];
  for (const degree of DEGREES) {
    const probe = PROBES.sparse(bench, degree);
    const cost = await roundCost(bench.folder, probe);
    const { result, seconds } = await runSolved(probe.file, ['--processes', '2']);
    const cells = [probe.players, degree, probe.edges, result.rounds, seconds, milliseconds(cost), cost.bytes];
    runs.push({ degree, edges: probe.edges, bytes: cost.bytes, cells });
  }
  printTable(
    ['players', 'degree', 'edges', 'rounds to solve', 'seconds in all', 'ms a round of algorithm1', 'bytes a round'],
    runs.map(({ cells }) => cells),
  );
  const [low, middle, high] = runs;
  const slope = (a: typeof low, b: typeof low): number => (b.bytes - a.bytes) / (b.edges - a.edges);
  return [
    {
      what: `bytes a round for one more edge, from degree ${middle.degree} to ${high.degree}`,
      unit: 'B',
      ours: slope(middle, high),
      baseline: slope(low, middle),
      against: `from ${low.degree} to ${middle.degree}`,
      target: { within: 0.2 },
    },
  ];
};

export const parallel: Benchmark = async (bench) => {
  const baseline = milliseconds(await roundCost(bench.folder, PROBES.heavy(bench, 1)));
  const ours = milliseconds(await roundCost(bench.folder, PROBES.heavy(bench, 2)));
  const what = `a round of a heavy game on 2 processes (${availableParallelism()} cores)`;
  return [{ what, unit: 'ms', ours, baseline, against: '1 process' }];
};

export const clock: Benchmark = async () => {
  const comparisons: Comparison[] = [];
  for (const more of ['', ' --jitter 5 --bandwidth 1 --straggler 10 --dropouts 0.01 --downtime 200']) {
    const flags = `--method algorithm1 --coupling prices --tol 1e-6 --latency 20${more}`;
    const file = join(ROOT, 'examples', 'river-basin.yaml');
    const { result: real } = await runSolved(file, flags.split(' '));
    const { result: virtual } = await runSolved(file, [...flags.split(' '), '--in-process']);
    if (real.rounds !== virtual.rounds) throw new Error(`${real.rounds} real rounds, but ${virtual.rounds} virtual`);
    comparisons.push({
      what: `virtual time of ${real.rounds} rounds at 20 ms${more && ', with every other condition'}`,
      unit: 's',
      ours: virtual.seconds,
      baseline: real.seconds,
      against: 'real run',
      target: { within: 0.15 },
    });
  }
  return comparisons;
};
