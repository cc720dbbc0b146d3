/** Whole processes, timed from outside. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '@kyfan/game';

export const ROOT = join(__dirname, '..', '..');
/** The built command. */
export const KYFAN = join(ROOT, 'dist', 'kyfan.js');

export interface Measured {
  seconds: number;
  stdout: string;
  /** The peak resident megabytes of the process, then of each of its descendants; only if they were watched. */
  megabytes: number[];
}

/** Linux keeps each process's peak in /proc, until the process ends. */
function notePeaks(pid: number, peaks: Map<number, number>): void {
  try {
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
    if (peak) peaks.set(pid, (Number(peak[1]) * 1024) / 1e6);
    const threads = readdirSync(`/proc/${pid}/task`);
    const children = threads.flatMap(
      (id) => readFileSync(`/proc/${pid}/task/${id}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    for (const child of children) notePeaks(Number(child), peaks);
  } catch {
    // It has ended since it was listed, and its last peak stands.
  }
}

/** Runs node. Exit code 3, an unsolved game, is left for the caller to report. */
export async function runNode(args: string[], watchMemory = false): Promise<Measured> {
  const start = performance.now();
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const peaks = new Map<number, number>();
  const watch = watchMemory ? setInterval(() => notePeaks(child.pid!, peaks), 10) : undefined;
  let [stdout, stderr] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  const [code] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  clearInterval(watch);
  if (code !== 0 && code !== 3) throw new Error(`node ${args.join(' ')} ended with ${code}: ${stderr}`);
  if (watchMemory && !peaks.size) throw new Error('measuring memory needs Linux');
  return { seconds, stdout, megabytes: [...peaks.values()] };
}

/** Runs `kyfan solve`. */
export async function runSolve(
  file: string,
  flags: string[] = [],
  watchMemory = false,
): Promise<Measured & { result: Result }> {
  const measured = await runNode([KYFAN, 'solve', file, '--json', ...flags], watchMemory);
  return { ...measured, result: JSON.parse(measured.stdout) };
}

/** Runs `kyfan solve`, where the time of an unsolved run would mean nothing. */
export async function runSolved(...args: Parameters<typeof runSolve>): ReturnType<typeof runSolve> {
  const run = await runSolve(...args);
  if (run.result.status !== 'solved') throw new Error(`${args[0]} ended as ${run.result.status}`);
  return run;
}
