import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '@kyfan/game';

/** Their usual file systems take `A.csv` and `a.csv` for one file. */
const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';

/** The same for every path to one file, through links too, whether or not the file exists yet. */
function identityOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    // Some network drives give every file the number 0.
    if (stats?.ino) return `${stats.dev}:${stats.ino}`;
    const real = join(realpathSync(dirname(path)), basename(path));
    return IGNORES_CASE ? real.toLowerCase() : real;
  } catch {
    // Whoever writes it will say what is wrong with it.
    return resolve(path);
  }
}

/** Refuses an output that would replace one of the game's files, or another output. Outputs are keyed by their flags. */
export function refuseOverlap(gameFiles: string[], outputs: Record<string, string | undefined>): void {
  const taken = new Map(gameFiles.map((file) => [identityOf(file), 'the game is read from']));
  for (const [flag, file] of Object.entries(outputs)) {
    if (file === undefined) continue;
    const identity = identityOf(file);
    const use = taken.get(identity);
    if (use) throw new InputError(`${use} this file: give --${flag} another`, { file });
    taken.set(identity, `--${flag} writes`);
  }
}
