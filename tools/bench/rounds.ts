import { FAMILIES } from './games';
import { printTable, type Benchmark } from './harness';
import { runSolve } from './processes';
import { extragradientRounds, problemOf, profileOf, ROUND_CAP } from './reference';

/** The baseline runs to the smallest of these errors that our answer is within. An answer within none is wrong. */
const LEVELS = [1e-6, 1e-7, 1e-8, 1e-9, 1e-10];

const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const rounds: Benchmark = async ({ folder, seed, quick }) => {
  const runs: { family: string; draw: number; status: string; error: number; ours: number; baseline: number }[] = [];
  for (const [family, generate] of Object.entries(FAMILIES)) {
    if (quick && family === 'matrix-100x100') continue;
    for (const draw of quick ? [seed] : [seed, seed + 1]) {
      const game = generate(folder, draw);
      const { result } = await runSolve(game.file, ['--in-process']);
      const problem = problemOf(game);
      const error = problem.error(profileOf(result));
      const level = result.status === 'solved' ? LEVELS.findLast((level) => error <= level) : undefined;
      const baseline = level === undefined ? 0 : extragradientRounds(problem, level);
      runs.push({ family, draw, status: result.status, error, ours: result.rounds, baseline });
    }
  }
  printTable(
    ['family', 'seed', 'status', 'error', 'rounds', 'extragradient', 'times fewer'],
    runs.map(({ family, draw, status, error, ours, baseline }) => {
      const shown = baseline === ROUND_CAP ? `over ${ROUND_CAP.toLocaleString('en-US')}` : baseline || 'not run';
      return [family, String(draw), status, error, ours, shown, baseline / ours];
    }),
  );
  const worst = runs.reduce((a, b) => (b.baseline / b.ours < a.baseline / a.ours ? b : a));
  const [ours, baseline] = (['ours', 'baseline'] as const).map((key) => geometricMean(runs.map((run) => run[key])));
  const common = { unit: 'rounds', against: 'extragradient' };
  return [
    { ...common, what: 'geometric mean', ours, baseline, target: { timesLess: 50 } },
    { ...common, ...worst, what: `least saving (${worst.family})`, target: { timesLess: 4 } },
  ];
};
