/**
 * The main thread of the kyfan command. Signals and timers reach a thread only while it is idle, so the command itself
 * runs in a second one, and this one takes the signals and draws the terminal however long that computes.
 */
import { Worker } from 'node:worker_threads';
import { EXIT } from './exit';
import { Screen } from './terminal/screen';
import type { Setup, ToMain } from './threads';

/** One Ctrl-C can arrive twice, from the terminal and again from npm or mpirun. */
const ECHO_MILLISECONDS = 500;

/**
 * Once its young generation is at its largest, V8 puts objects of a kind that tends to last straight into the old one.
 * Most of a game that is being read does last, so a small limit saves copying it twice.
 */
const resourceLimits = { maxYoungGenerationSizeMb: 12 };

const screen = new Screen(process.stdout, process.stderr);
const stopped = new Int32Array(new SharedArrayBuffer(4));
const terminalOf = ({ isTTY, columns }: NodeJS.WriteStream): Setup['stdout'] => ({ isTTY, columns });
const workerData: Setup = { stopped, stdout: terminalOf(process.stdout), stderr: terminalOf(process.stderr) };
const command = new Worker(`${__dirname}/command.js`, { argv: process.argv.slice(2), workerData, resourceLimits });
let isBroken = false;

function fail(reason: string): void {
  if (!isBroken) screen.write('stderr', `error: ${reason}\n`);
  isBroken = true;
}

/** From now on the first signal lets the command save and clean up, and a later one ends it at once. */
function catchSignals(): void {
  let first: number | undefined;
  const stop = (): void => {
    first ??= performance.now();
    if (performance.now() - first > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    Atomics.store(stopped, 0, 1);
    Atomics.notify(stopped, 0);
    screen.hold('Stopping. A second Ctrl-C ends it at once');
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGBREAK']) process.on(signal, stop);
}

command.on('message', (message: ToMain) => {
  if (message.type === 'status') screen.showStatus(message.text);
  else if (message.type === 'write') screen.write(message.stream, message.data);
  else catchSignals();
});
command.on('error', ({ code, message }: NodeJS.ErrnoException) => {
  const remedy = 'NODE_OPTIONS=--max-old-space-size=MEGABYTES allows more';
  fail(code === 'ERR_WORKER_OUT_OF_MEMORY' ? `kyfan ran out of memory. ${remedy}` : `kyfan itself failed: ${message}`);
});
// The process ends by itself, once a slow pipe has taken all of the output.
command.on('exit', (code) => (process.exitCode = code));
process.on('exit', () => {
  screen.close();
  if (isBroken) process.exitCode = EXIT.broken;
});

// A reader that has seen enough, as `head` has, is no fault. A full disk is.
process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
  if (code !== 'EPIPE') fail(`cannot write to standard output: ${message}`);
});
process.stderr.on('error', () => {});
