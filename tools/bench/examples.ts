import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { METHOD_NAMES } from '@kyfan/methods';
import { MODELS } from '../models';
import { printTable, type Benchmark, type Cell } from './harness';
import { KYFAN, ROOT, runNode } from './processes';

const FOLDER = join(ROOT, 'examples');
/** Games on which the slower methods would take very long. */
const LARGER = [...Object.keys(MODELS), 'exchange', 'fish-market'].map((name) => `${name}.yaml`);

/** A CSV file that a YAML game names is that game's table, and no game itself. */
function bundledGames(): string[] {
  const files = readdirSync(FOLDER).filter((name) => /\.(yaml|csv|nfg)$/.test(name));
  const texts = files.filter((name) => name.endsWith('.yaml')).map((name) => readFileSync(join(FOLDER, name), 'utf8'));
  return files.filter((name) => !name.endsWith('.csv') || !texts.some((text) => text.includes(name)));
}

/** Rounds of every method on the small bundled games. It has no target. */
export const examples: Benchmark = async ({ folder, quick }) => {
  const maxRounds = quick ? 2000 : 100_000;
  const columns = METHOD_NAMES.flatMap((method) =>
    (method.startsWith('algorithm') ? ['prices', 'exact'] : ['prices']).map((coupling) => `${method}, ${coupling}`),
  );
  const rows: Cell[][] = [];
  for (const game of bundledGames().filter((name) => !LARGER.includes(name))) {
    const cells = new Map<string, Cell>();
    for (const [methods, coupling] of [
      ['all', 'prices'],
      ['algorithm1,algorithm2', 'exact'],
    ]) {
      const flags = ['--method', methods, '--coupling', coupling, '--max-rounds', String(maxRounds)];
      const { stdout } = await runNode([KYFAN, 'study', join(FOLDER, game), ...flags, '--out', folder, '--json']);
      for (const { method, status, rounds } of JSON.parse(stdout)) {
        cells.set(`${method}, ${coupling}`, status === 'solved' ? rounds : status);
      }
    }
    rows.push([game, ...columns.map((column) => cells.get(column)!)]);
  }
  console.log(`Rounds to solve, of at most ${maxRounds.toLocaleString('en-US')}.\n`);
  printTable(['example', ...columns], rows);
  return [];
};
