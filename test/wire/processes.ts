import { spawnSync } from 'node:child_process';

/** A zombie counts as gone: an orphan stays one for as long as the system's first process pleases. */
export function alive(pid) {
  return /^\s*[^Z\s]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout);
}

export function childrenOf(pid) {
  return (
    spawnSync('pgrep', ['-P', String(pid)], { encoding: 'utf8' })
      .stdout.match(/\d+/g)
      ?.map(Number) ?? []
  );
}
