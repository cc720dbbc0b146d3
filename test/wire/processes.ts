import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

function fromProc(pid) {
  try {
    const [state, parent] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
    return [[pid, parent, state, ...readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0')].join(' ')];
  } catch {
    return []; // It has ended since it was listed.
  }
}

/** A small Linux has no `ps`, and needs none. On macOS and the BSDs it is part of the system. */
function processes() {
  const lines =
    process.platform === 'linux'
      ? readdirSync('/proc').filter(Number).flatMap(fromProc)
      : execFileSync('ps', ['-Aww', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' }).trim().split('\n');
  return lines
    .map((line) => line.trim().split(/\s+/))
    .map(([pid, parent, state, ...words]) => ({ pid: Number(pid), parent: Number(parent), state, words }))
    .sort((a, b) => a.pid - b.pid);
}

/** A zombie counts as gone: an orphan stays one for as long as the system's first process pleases. */
export function alive(pid) {
  return processes().some((each) => each.pid === pid && !each.state.startsWith('Z'));
}

export function childrenOf(pid) {
  return processes().flatMap((each) => (each.parent === pid ? [each.pid] : []));
}

export function commandOf(pid) {
  return processes()
    .find((each) => each.pid === pid)
    .words.join(' ');
}
