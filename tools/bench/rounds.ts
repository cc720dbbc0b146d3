import { readGame } from '@kyfan/formats';
import { solveRead } from '@kyfan/library';
import type { MethodName } from '@kyfan/methods';
import { FAMILIES } from './games';
import { printTable, type Benchmark } from './harness';
import { errorMeasure, profileOf, type ErrorMeasure } from './reference';

/** Each baseline runs to the smallest of these errors that our answer is within. An answer within none is wrong. */
const LEVELS = [1e-6, 1e-7, 1e-8, 1e-9, 1e-10];
/** A run of `reflected` that has not arrived by then counts as this many rounds, which understates the saving. */
const MOST_ROUNDS = 50_000;
const OTHER_BASELINES: MethodName[] = ['extragradient', 'projected-gradient', 'best-response'];

interface Run {
  family: string;
  draw: number;
  status: string;
  error: number;
  ours: number;
  reflected: number;
  best: number;
  bestName: string;
}

const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/**
 * The rounds until a baseline first asks about a point within `level` of the equilibrium, or `maxRounds`. An oracle stops
 * it there, so unlike the default method it pays for no stopping test and no certificate.
 */
async function roundsToReach(
  file: string,
  errorOf: ErrorMeasure,
  level: number,
  method: MethodName,
  maxRounds: number,
): Promise<number> {
  const oracle = new AbortController();
  let reached = maxRounds;
  await solveRead(readGame(file), {
    method,
    maxRounds,
    tol: 1e-15,
    inProcess: true,
    signal: oracle.signal,
    onProgress({ rounds, geometry }) {
      if (oracle.signal.aborted || !(errorOf(geometry.from) <= level)) return;
      reached = rounds;
      oracle.abort();
    },
  });
  return reached;
}

async function compare(file: string, errorOf: ErrorMeasure): Promise<Omit<Run, 'family' | 'draw'>> {
  const result = await solveRead(readGame(file), { inProcess: true });
  const error = errorOf(profileOf(result));
  const run = { status: result.status, error, ours: result.rounds, reflected: 0, best: 0, bestName: 'not run' };
  const level = result.status === 'solved' ? LEVELS.findLast((level) => error <= level) : undefined;
  if (level === undefined) return run;
  const reflected = await roundsToReach(file, errorOf, level, 'reflected', MOST_ROUNDS);
  Object.assign(run, { reflected, best: reflected, bestName: 'reflected' });
  // The others are cut off where they can no longer be the best.
  for (const method of OTHER_BASELINES) {
    const rounds = await roundsToReach(file, errorOf, level, method, run.best);
    if (rounds < run.best) Object.assign(run, { best: rounds, bestName: method });
  }
  return run;
}

export const rounds: Benchmark = async ({ folder, seed, quick }) => {
  const runs: Run[] = [];
  for (const [family, generate] of Object.entries(FAMILIES)) {
    if (quick && family === 'matrix-100x100') continue;
    for (const draw of quick ? [seed] : [seed, seed + 1]) {
      const game = generate(folder, draw);
      runs.push({ family, draw, ...(await compare(game.file, errorMeasure(game))) });
    }
  }
  const shown = (rounds: number): string | number =>
    rounds === MOST_ROUNDS ? `over ${rounds.toLocaleString('en-US')}` : rounds;
  printTable(
    ['family', 'seed', 'status', 'error', 'rounds', 'reflected', 'times fewer', 'best baseline', 'which'],
    runs.map(({ family, draw, status, error, ours, reflected, best, bestName }) => [
      ...[family, String(draw), status, error, ours],
      ...[shown(reflected), reflected / ours, shown(best), bestName],
    ]),
  );
  const ours = geometricMean(runs.map((run) => run.ours));
  const against = { reflected: 'reflected', best: 'the best baseline for each game' };
  const mean = (key: keyof typeof against) => ({
    what: 'geometric mean',
    unit: 'rounds',
    ours,
    baseline: geometricMean(runs.map((run) => run[key])),
    against: against[key],
  });
  const least = (key: keyof typeof against) => {
    const worst = runs.reduce((a, b) => (b[key] / b.ours < a[key] / a.ours ? b : a));
    return { ...mean(key), what: `least saving (${worst.family})`, ours: worst.ours, baseline: worst[key] };
  };
  return [
    { ...mean('reflected'), target: { timesLess: 10 } },
    { ...least('reflected'), target: { timesLess: 2 } },
    mean('best'),
    least('best'),
  ];
};
