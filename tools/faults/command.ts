/** Real `kyfan` processes, to be watched and disturbed. */
import { execFileSync, spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** The words that run the built command. */
export const KYFAN = [process.execPath, require.resolve('#dist/kyfan.js')];

const running = new Set<Command>();

export class Command {
  readonly child: ChildProcess;
  /** The exit code, or null after a signal. */
  readonly ended: Promise<number | null>;
  stdout = '';
  stderr = '';

  constructor([program, ...args]: string[], environment: NodeJS.ProcessEnv = {}) {
    this.child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], env: { ...process.env, ...environment } });
    this.child.stdout!.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr!.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.child.on('error', ({ message }) => (this.stderr += message));
    this.ended = new Promise((resolve) => this.child.on('close', resolve));
    running.add(this);
    void this.ended.then(() => running.delete(this));
  }

  /** Waits for something to appear on standard error. */
  async says(pattern: RegExp): Promise<string> {
    while (running.has(this) && !pattern.test(this.stderr)) await sleep(5);
    const found = pattern.exec(this.stderr);
    if (!found) throw new Error(`${this.child.spawnargs.join(' ')} ended without saying ${pattern}:\n${this.stderr}`);
    return found[0];
  }

  /** The address that a coordinator prints for players to join. */
  url(): Promise<string> {
    return this.says(/wss?:\/\/[\w.-]+:\d+/);
  }

  /** Its standard output, if it ends well. */
  async output(): Promise<string> {
    const code = await this.ended;
    if (code === 0) return this.stdout;
    throw new Error(`${this.child.spawnargs.join(' ')} ended with ${code}:\n${this.stderr}${this.stdout}`);
  }

  async kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    this.child.kill(signal);
    return this.ended;
  }
}

export function kyfan(...args: string[]): Command {
  return new Command([...KYFAN, ...args]);
}

export async function killAll(signal?: NodeJS.Signals): Promise<void> {
  await Promise.all(Array.from(running, (command) => command.kill(signal)));
}

/** Splits a bundled game into a folder, and gives the files. */
export function splitExample(example: string, folder: string): { coordinator: string; players: string[] } {
  const game = join(__dirname, '..', '..', 'examples', example);
  execFileSync(KYFAN[0], [KYFAN[1], 'split', game, '--out', folder], { stdio: 'pipe' });
  const players = readdirSync(join(folder, 'players')).sort();
  return {
    coordinator: join(folder, 'coordinator.yaml'),
    players: players.map((name) => join(folder, 'players', name)),
  };
}
