/** How long the gallery's games take to read at their largest sizes, and how much memory. Each is read in a new process. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '@kyfan/numerics';
import { buildSync } from 'esbuild';
import { type ModelName, MODELS, writeModel } from '../models';
import { type Benchmark, type Comparison, median } from './harness';
import { ROOT, runNode } from './processes';

const [MOST_SECONDS, MOST_MEGABYTES] = [3, 500];

const READER = `import { readGame } from '@kyfan/formats';
readGame(process.argv[2]);
console.log(process.resourceUsage().maxRSS * 1024 / 1e6);`;

/** Five players in the matrix form, with every block full, and half as many shared rows as variables. */
function writeDense(folder: string, size: number, seed: number): string {
  const random = seededRandom(seed);
  const names = ['a', 'b', 'c', 'd', 'e'];
  const blocks = (of: string, rows: number): Record<string, string> =>
    Object.fromEntries(
      names.map((name) => {
        const row = (): string => `${Array.from({ length: size }, () => (random.uniform() - 0.5).toFixed(6))}\n`;
        writeFileSync(join(folder, `${of}-${name}.csv`), Array.from({ length: rows }, row).join(''));
        return [name, `${of}-${name}.csv`];
      }),
    );
  const players = names.map((name) => ({ name, variables: { x: { size } }, cost: { blocks: blocks(name, size) } }));
  const shared = { limits: { blocks: blocks('limits', (size * names.length) / 2), max: 1 } };
  writeFileSync(join(folder, 'dense.json'), JSON.stringify({ players, shared }));
  return join(folder, 'dense.json');
}

export const reading: Benchmark = async ({ folder, seed, quick }) => {
  const reader = join(folder, 'reader.js');
  const stdin = { contents: READER, resolveDir: ROOT };
  const tsconfig = join(ROOT, 'tsconfig.base.json');
  buildSync({
    stdin,
    tsconfig,
    outfile: reader,
    bundle: true,
    platform: 'node',
    external: ['#dist/*'],
    logLevel: 'error',
  });
  const files = (Object.keys(MODELS) as ModelName[]).map((name) => [
    name,
    writeModel(name, folder, quick ? 'example' : 'large', seed),
  ]);
  const comparisons: Comparison[] = [];
  for (const [name, file] of [...files, ['dense', writeDense(folder, quick ? 10 : 200, seed)]]) {
    const runs = [];
    for (let turn = 0; turn < (quick ? 1 : 3); turn++) runs.push(await runNode([reader, file]));
    const limit = { against: 'the limit', target: { atMost: 1 } };
    const [seconds, megabytes] = [
      median(runs.map((run) => run.seconds)),
      Math.max(...runs.map((run) => Number(run.stdout))),
    ];
    comparisons.push(
      { what: `starting and reading ${name}`, unit: 's', ours: seconds, baseline: MOST_SECONDS, ...limit },
      { what: `peak memory of reading ${name}`, unit: 'MB', ours: megabytes, baseline: MOST_MEGABYTES, ...limit },
    );
  }
  return comparisons;
};
