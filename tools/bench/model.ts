/**
 * The time of a round, with P player processes on K cores:
 *
 *     2·latency + fixed + P·perProcess + bytes·perByte + coordinator + players/min(P, K)
 *
 * The three constants come from bare sockets, and the two kinds of work from an in-process run. No run that the
 * model is checked against has any part in fitting it.
 */
import { availableParallelism } from 'node:os';
import { printTable, type Benchmark, type Cell, type Comparison } from './harness';
import type { Probe } from './probe';
import { bareRound, milliseconds, roundCost } from './round-cost';
import { DEGREES, PROBES, smallRounds } from './transport';

const TERMS = ['latency', 'messages', 'bytes', 'coordinator', 'players'].map((term) => `${term} (ms)`);

/** One-way latency in ms, and the coordinator's link in Gbit/s. */
const NETWORKS = { cluster: { latency: 0.1, gigabits: 10 }, 'wide area': { latency: 20, gigabits: 1 } };

const total = (terms: number[]): number => terms.reduce((a, b) => a + b);

export const model: Benchmark = async (bench) => {
  const { folder, quick } = bench;
  const rounds = smallRounds(quick);
  const [few, many] = [await bareRound(2, 400, rounds), await bareRound(16, 3200, rounds)];
  const perProcess = (many - few) / 14;
  const fixed = Math.max(0, few - 2 * perProcess);
  const perByte = ((await bareRound(2, 4e6, rounds / 100)) - few) / 4e6;
  console.log(
    'A round of algorithm1 takes 2·latency + fixed + P·perProcess + bytes·perByte + coordinator + players/min(P, cores).\n',
  );
  printTable(['fixed (µs)', 'perProcess (µs)', 'perByte (ns)'], [[1e3 * fixed, 1e3 * perProcess, 1e6 * perByte]]);

  async function predictor(probe: Probe, cores: number): Promise<(latency: number, gigabits: number) => number[]> {
    const { asking, between, bytes } = await roundCost(folder, { ...probe, inProcess: true });
    return (latency, gigabits) => [
      2 * latency,
      fixed + probe.processes * perProcess,
      bytes * Math.max(perByte, 8 / (1e6 * gigabits)),
      1000 * between,
      (1000 * asking) / Math.min(probe.processes, cores),
    ];
  }

  const market = PROBES.market(bench);
  const networks = DEGREES.map((degree): [string, Probe] => [
    `network, degree ${degree}`,
    PROBES.sparse(bench, degree),
  ]);
  const large: [string, Probe][] = [networks.at(-1)!, [`${market.players.toLocaleString('en-US')} firms`, market]];
  const checked: [string, Probe][] = [
    ['8 small players', PROBES.small(bench)],
    ['heavy game', PROBES.heavy(bench, 1)],
    ['heavy game', PROBES.heavy(bench, 2)],
    ...networks,
    large[1],
  ];

  const rows: Cell[][] = [];
  const comparisons: Comparison[] = [];
  for (const [name, probe] of checked) {
    const terms = (await predictor(probe, availableParallelism()))(0, Infinity);
    rows.push([name, 'loopback', probe.processes, ...terms, total(terms)]);
    const baseline = milliseconds(await roundCost(folder, probe));
    const what = `modelled round: ${name}, P = ${probe.processes}`;
    comparisons.push({ what, unit: 'ms', ours: total(terms), baseline, against: 'measured' });
  }
  for (const [name, probe] of large) {
    const predict = await predictor({ ...probe, processes: 1000 }, 1000);
    for (const [network, { latency, gigabits }] of Object.entries(NETWORKS)) {
      const terms = predict(latency, gigabits);
      rows.push([name, `${network}: ${latency} ms, ${gigabits} Gbit/s`, 1000, ...terms, total(terms)]);
    }
  }
  printTable(['game', 'network', 'P', ...TERMS, 'round (ms)'], rows);
  return comparisons;
};
