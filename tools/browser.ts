/** Chromium, and the built command serving a page to it: for the dashboard's tests and its benchmark. */
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';
import type { Result } from '@kyfan/game';
import { KYFAN } from './bench/processes';

export function openBrowser(...flags: string[]): Promise<Browser> {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const paths = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((at) => join(at, name)),
  );
  const executablePath = paths.find((path) => existsSync(path));
  if (!executablePath) throw new Error('this needs chromium on the PATH');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', ...flags] });
}

export interface Served {
  child: ChildProcess;
  url: string;
  stderr(): string;
  /** What `--json` prints. */
  result(): Promise<Result>;
  /** Presses Ctrl-C, and gives the exit code. */
  stop(): Promise<number | null>;
}

/** Starts `kyfan`, and waits until it has printed the address of its page. */
export async function serve(...args: string[]): Promise<Served> {
  const child = spawn(process.execPath, [KYFAN, ...args], { stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = once(child, 'close');
  const text = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (more) => (text[name] += more));

  const printed = async (pattern: RegExp, stream: keyof typeof text): Promise<string> => {
    for (let ended = false; ;) {
      const match = pattern.exec(text[stream]);
      if (match) return match[0];
      if (ended) throw new Error(`kyfan ${args.join(' ')} ended too soon: ${text.stderr}`);
      ended = await Promise.race([once(child[stream], 'data').then(() => false), closed.then(() => true)]);
    }
  };
  return {
    child,
    url: await printed(/https?:\S+token=\w+/, 'stderr'),
    stderr: () => text.stderr,
    result: async () => JSON.parse(await printed(/^\{(.*\}|[^]*\n\})\n$/, 'stdout')),
    async stop() {
      child.kill('SIGINT');
      return (await closed)[0];
    },
  };
}
