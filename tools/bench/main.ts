/** npm run bench -- [NAME...] [--seed N] [--quick]. Exits with 1 if a target is missed or a benchmark breaks. */
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, program } from 'commander';
import { dashboard } from './dashboard';
import { dense } from './dense';
import { examples } from './examples';
import { printComparisons, type Benchmark } from './harness';
import { kinks } from './kinks';
import { market } from './market';
import { matrix, product } from './matrix';
import { model } from './model';
import { quorum } from './quorum';
import { largeModels, models } from './models';
import { projection } from './projection';
import { room } from './room';
import { reading } from './reading';
import { rounds } from './rounds';
import { scaling } from './scaling';
import { startup } from './startup';
import { stopping } from './stopping';
import { clock, parallel, round, sparse } from './transport';

const BENCHMARKS: Record<string, Benchmark> = {
  startup,
  reading,
  stopping,
  rounds,
  market,
  models,
  'models-large': largeModels,
  kinks,
  scaling,
  projection,
  dense,
  matrix,
  product,
  round,
  sparse,
  parallel,
  model,
  clock,
  quorum,
  dashboard,
  room,
  examples,
};

async function main(names: string[], options: { seed: string; quick?: boolean }): Promise<void> {
  const [seed, quick] = [Number(options.seed), Boolean(options.quick)];
  if (!Number.isSafeInteger(seed)) program.error('error: the seed must be a whole number');
  const folder = mkdtempSync(join(tmpdir(), 'kyfan-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true })).on('SIGINT', () => process.exit(130));
  const machine = `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`;
  console.log(`${machine}, seed ${seed}${quick ? ', small sizes' : ''}.\n`);

  const failed: string[] = [];
  for (const name of names.length ? names : Object.keys(BENCHMARKS)) {
    console.log(`## ${name}\n`);
    const start = performance.now();
    try {
      const comparisons = await BENCHMARKS[name]({ folder, seed, quick });
      if (comparisons.length && printComparisons(comparisons)) failed.push(name);
    } catch (error) {
      console.log(`Broke: ${(error as Error).message}\n`);
      failed.push(name);
    }
    console.error(`(${name} took ${Math.round((performance.now() - start) / 1000)} s)\n`);
  }
  console.log(failed.length ? `Missed or broken: ${failed.join(', ')}.` : 'Every target holds.');
  process.exitCode = failed.length ? 1 : 0;
}

void program
  .name('npm run bench --')
  .addArgument(new Argument('[name...]', 'the benchmarks to run; all if none').choices(Object.keys(BENCHMARKS)))
  .option('--seed <n>', 'the seed of the generated games', '1')
  .option('--quick', 'small sizes, to see that the benchmarks work')
  .action(main)
  .parseAsync();
