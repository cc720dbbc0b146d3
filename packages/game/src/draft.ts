import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';

/**
 * Writes a new file through to the disk, and renames it to `target`, which so holds either its old content or the
 * new, whenever the process or the machine stops. Without a target it only tries the write. No draft is left.
 */
export function writeDraft(draft: string, parts: (string | Uint8Array)[], mode?: number, target?: string): void {
  const descriptor = openSync(draft, 'wx', mode);
  try {
    try {
      for (const part of parts) writeFileSync(descriptor, part);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    if (target !== undefined) renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
