import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';

/** Remembers the last list of pids that it reads, and kills them when its input ends. */
const REAPER = 'while read -r line; do pids=$line; done; [ -z "$pids" ] || kill -KILL $pids';

export interface PlayerProcess {
  child: ChildProcess;
  /** Settles when it is gone, with how it ended: "was killed by SIGKILL", say. */
  ended: Promise<string>;
}

/** The child processes of a local run. None outlives this process, however it ends. */
export class PlayerProcesses {
  private readonly living = new Set<PlayerProcess>();
  private readonly spares: PlayerProcess[] = [];
  private reaper?: PlayerProcess;

  constructor(spares = 0) {
    this.keepSpares(spares);
  }

  /** A process that is waiting for its orders. */
  take(): PlayerProcess {
    const taken = this.spares.shift() ?? this.start();
    // After the caller has started all that it needs, so that no player waits on the reaper's start.
    queueMicrotask(() => this.guard());
    return taken;
  }

  /** Starts or ends processes, so that this many wait to be taken. */
  keepSpares(count: number): void {
    for (const { child } of this.spares.splice(count)) child.kill('SIGKILL');
    while (this.spares.length < count) this.spares.push(this.start());
  }

  async close(): Promise<void> {
    const ending = [...this.living];
    this.living.clear();
    for (const { child } of ending) child.kill('SIGKILL');
    this.reaper?.child.stdin?.end('\n');
    await Promise.all([this.reaper, ...ending].map((one) => one?.ended));
  }

  private start(): PlayerProcess {
    const child = spawn(process.execPath, [require.resolve('#dist/player.js')], {
      stdio: ['pipe', 'ignore', 'pipe'],
      // They speak plain ws, and Node would spend much of their start on reading this file.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
      windowsHide: true,
    });
    const started = watched(child);
    this.living.add(started);
    void started.ended.then(() => this.living.delete(started) && this.reaper && this.guard());
    return started;
  }

  /**
   * A child leaves by itself when its pipe closes, but not while it is stopped or deep in a computation. So a shell
   * waits for this process to end, and kills what is left. On Windows, Node's job object does the same.
   */
  private guard(): void {
    if (process.platform === 'win32' || (!this.reaper && !this.living.size)) return;
    this.reaper ??= watched(spawn('/bin/sh', ['-c', REAPER], { stdio: ['pipe', 'ignore', 'ignore'], detached: true }));
    this.reaper.child.stdin?.write(`${Array.from(this.living, ({ child }) => child.pid).join(' ')}\n`);
  }
}

function watched(child: ChildProcess): PlayerProcess {
  let complaint = '';
  child.stderr?.on('data', (text: Buffer) => (complaint = (complaint + text).slice(0, 2000)));
  // A write to a process that has ended fails, and the end itself is reported below.
  child.stdin?.on('error', () => {});
  const ended = new Promise<string>((resolve) => {
    child.on('error', ({ message }) => child.pid === undefined && resolve(`could not start: ${message}`));
    child.on('close', (code, signal) => {
      const cause = /FATAL ERROR: (.*)/.exec(complaint)?.[1] ?? complaint.trim().split('\n')[0];
      resolve(`${signal ? `was killed by ${signal}` : `exited with code ${code}`}${cause && ` (${cause})`}`);
    });
  });
  return { child, ended };
}

/** Starts processes for `launchPlayers` to take over, while the game is still being read. Close them if it is never called. */
export function startEarly(count: number): PlayerProcesses {
  return new PlayerProcesses(count);
}
