import { join } from 'node:path';
import { Matrix } from 'ml-matrix';
import { linearMap, seededRandom } from '@kyfan/numerics';
import { zeroSum } from './games';
import { medians, printTable, type Benchmark, type Cell, type Comparison } from './harness';
import { runNode, runSolve } from './processes';
import { distance, errorMeasure, profileOf } from './reference';

const REGRET = 1e-6;
const LP_SECONDS = 120;

export const matrix: Benchmark = async ({ folder, seed, quick }) => {
  const size = quick ? 200 : 1000;
  const rows: Cell[][] = [];
  const comparisons: Comparison[] = [];
  for (const real of [false, true]) {
    const game = zeroSum(folder, seed, size, size, real);
    const what = `${size}×${size}, ${real ? 'real' : 'whole'} payoffs`;
    const error = errorMeasure(game);
    const { result, seconds } = await runSolve(game.file, ['--tol', String(REGRET)]);
    const regret = error(profileOf(result));
    rows.push([what, `kyfan (${result.status}, ${result.rounds} rounds)`, seconds, regret]);
    const alone = await runSolve(game.file, ['--tol', String(REGRET), '--in-process']);
    rows.push([what, 'kyfan --in-process', alone.seconds, error(profileOf(alone.result))]);
    let fastest = { baseline: Infinity, against: '' };
    for (const solver of ['simplex', 'ipm']) {
      const lp = await runNode([join(__dirname, 'peers', 'highs.cjs'), game.file, solver, String(LP_SECONDS)]);
      const mixes: number[] | null = JSON.parse(lp.stdout);
      rows.push([what, `highs ${solver}`, lp.seconds, mixes ? error(Float64Array.from(mixes)) : 'unfinished']);
      if (lp.seconds < fastest.baseline) fastest = { baseline: lp.seconds, against: `highs ${solver}` };
    }
    const ours = regret <= REGRET ? seconds : Infinity;
    comparisons.push({ what: `${what}, to a regret of 1e-6`, unit: 's', ours, ...fastest, target: { timesLess: 5 } });
  }
  printTable(['game', 'solver', 'seconds', 'regret over the payoff range'], rows);
  return comparisons;
};

export const product: Benchmark = async ({ seed, quick }) => {
  const [n, random] = [1000, seededRandom(seed)];
  const [entries, x] = [n * n, n].map((length) => Float64Array.from({ length }, () => random.normal()));
  const [map, out] = [linearMap({ rows: n, columns: n, entries }), new Float64Array(n)];
  const [theirs, column, row] = [Matrix.from1DArray(n, n, entries), Matrix.columnVector(x), Matrix.rowVector(x)];
  const timing = (multiply: () => unknown) => (): number => {
    const start = performance.now();
    for (let k = 0; k < 20; k++) multiply();
    return (performance.now() - start) / 20;
  };
  const comparisons: Comparison[] = [];
  for (const [what, kernel, mmul] of [
    ['1000×1000 matrix times vector', () => map.times(x, out), () => theirs.mmul(column)],
    ['its transpose times vector', () => map.transposeTimes(x, out), () => row.mmul(theirs)],
  ] as const) {
    const [ours, baseline] = await medians(quick ? 3 : 11, timing(kernel), timing(mmul));
    if (!(distance(out, mmul().to1DArray()) < 1e-12)) throw new Error(`${what}: the two products differ`);
    comparisons.push({ what, unit: 'ms', ours, baseline, against: 'ml-matrix', target: { timesLess: 6 } });
  }
  return comparisons;
};
