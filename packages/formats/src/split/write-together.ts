import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileFault, InputError } from '@kyfan/game';
import { poll } from '@kyfan/numerics';
import { checkLimit } from '../limits';

export const COORDINATOR = 'coordinator.yaml';

/**
 * Has `work` write coordinator.yaml and the files in players/ into a hidden draft, which then takes its place in
 * `folder`. Whatever fails or interrupts it, the draft is removed.
 */
export function writeTogether(folder: string, work: (write: (file: string, text: string) => void) => void): void {
  const seats = join(folder, 'players');
  const isNew = !existsSync(folder);
  const draft = join(isNew ? dirname(resolve(folder)) : folder, `.kyfan-split-${randomBytes(6).toString('hex')}`);
  try {
    if (existsSync(join(folder, COORDINATOR)) || (existsSync(seats) && readdirSync(seats).length > 0)) {
      const reason = `it already has ${COORDINATOR} or files in players/; remove them, or choose another folder`;
      throw new InputError(reason, { file: folder });
    }
    mkdirSync(draft, { recursive: true });
    mkdirSync(join(draft, 'players'), { mode: 0o700 });
    work((file, text) => {
      poll();
      checkLimit('fileBytes', Buffer.byteLength(text), { file: join(folder, file) });
      writeFileSync(join(draft, file), text, { flag: 'wx', mode: 0o600 });
    });
    if (isNew) return renameSync(draft, folder);
    // Only an empty players/ can be there, and Windows renames nothing onto a folder.
    if (existsSync(seats)) rmdirSync(seats);
    // The coordinator's file, if there is one, comes last.
    for (const name of readdirSync(draft).sort().reverse()) renameSync(join(draft, name), join(folder, name));
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new InputError(`cannot write there: ${fileFault(error)}`, { file: folder });
  } finally {
    if (existsSync(draft)) rmSync(draft, { recursive: true, force: true });
  }
}
