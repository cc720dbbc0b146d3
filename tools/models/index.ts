/** Seeded data for the gallery's games: the bundled tables, and the same games at any size for benchmarks. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '@kyfan/numerics';
import { batteries, charging } from './households';
import { capacity, networkCournot } from './markets';
import type { Model } from './model';
import { powerControl } from './power-control';
import { powerMarket } from './power-market';
import { platoon, traffic } from './roads';

export const EXAMPLES = join(__dirname, '..', '..', 'examples');

export const MODELS = {
  charging,
  batteries,
  'network-cournot': networkCournot,
  'power-market': powerMarket,
  traffic,
  platoon,
  'power-control': powerControl,
  capacity,
};

export type ModelName = keyof typeof MODELS;
type SizeOf<Name extends ModelName> = (typeof MODELS)[Name]['sizes']['example'];

/** Writes the game and its tables into a folder, and gives the game's path. A size that is left out is the example's. */
export function writeModel<Name extends ModelName>(
  name: Name,
  folder: string,
  size: 'example' | 'large' | Partial<SizeOf<Name>> = 'example',
  seed = 1,
): string {
  const { sizes, tables } = MODELS[name] as Model<object> as Model<{ horizon?: number }>;
  const chosen = typeof size === 'string' ? sizes[size] : { ...sizes.example, ...size };
  mkdirSync(folder, { recursive: true });
  for (const [table, rows] of Object.entries(tables(chosen, seededRandom(seed)))) {
    writeFileSync(join(folder, `${name}-${table}.csv`), rows.map((row) => `${row.join()}\n`).join(''));
  }
  const text = readFileSync(join(EXAMPLES, `${name}.yaml`), 'utf8');
  const file = join(folder, `${name}.yaml`);
  writeFileSync(file, text.replace(/(?<=horizon: )\d+/, String(chosen.horizon)));
  return file;
}
