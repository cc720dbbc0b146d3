/** Runs in child processes, so that a study uses all cores. A process, unlike a thread, has a processor time of its own. */
import { fork, type ChildProcess } from 'node:child_process';
import type { CustomMethod } from '@kyfan/methods';
import { LocalRunner, type Finding, type Job, type Runner, type Setup } from './runner';

/** How long a run has to report, once the study is interrupted. */
const STOP_MILLISECONDS = 2000;

/** Code cannot be sent, so a worker loads the user's methods itself. */
type Orders = Omit<Setup, 'methods'> & { methodFiles: string[] };
type ToWorker = { orders: Orders; job: Job } | 'stop';
type FromWorker = { finding: Finding } | { warning: string };

/** The study's end. `program` is the path of a script that calls `serveRuns`. */
export class WorkerRunner implements Runner {
  private child?: ChildProcess;
  private readonly orders: Orders;

  constructor(
    private readonly program: string,
    private readonly setup: Setup,
    private readonly signal?: AbortSignal,
  ) {
    const { methods, read, ...rest } = setup;
    const plain = Object.entries(read).filter(([, value]) => typeof value !== 'function');
    this.orders = { ...rest, read: Object.fromEntries(plain), methodFiles: [...methods.keys()] };
  }

  /** A worker that dies takes only its run with it, and the next run starts another. */
  run(job: Job): Promise<Finding> {
    const { signal } = this;
    if (!this.child?.connected) {
      this.child = fork(this.program, { serialization: 'advanced', stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
    }
    const { child } = this;
    // If the worker is gone, its exit says so.
    const send = (message: ToWorker): void => void child.send(message, () => {});
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const stop = (): void => {
        send('stop');
        timer = setTimeout(() => this.close(), STOP_MILLISECONDS);
      };
      const finish = (finding: Finding): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', stop);
        child.removeAllListeners('message').removeAllListeners('exit').removeAllListeners('error');
        resolve(finding);
      };
      const fail = (message: string): void =>
        finish(signal?.aborted ? { curve: [], status: 'interrupted' } : { curve: [], status: 'failed', message });
      child.on('message', (message: FromWorker) =>
        'finding' in message ? finish(message.finding) : this.setup.read.onWarning?.(message.warning),
      );
      child.on('exit', (code, killer) => fail(`the process of this run ended with ${killer ?? `code ${code}`}`));
      child.on('error', ({ message }) => fail(`the process of this run could not start: ${message}`));
      send({ orders: this.orders, job });
      signal?.addEventListener('abort', stop);
    });
  }

  close(): void {
    this.child?.kill('SIGKILL');
  }
}

/** The worker's end. */
export function serveRuns(loadMethod: (file: string) => Promise<CustomMethod>): void {
  const stop = new AbortController();
  const send = (message: FromWorker): void => void process.send!(message);
  let runner: LocalRunner | undefined;

  async function open({ methodFiles, read, ...rest }: Orders): Promise<LocalRunner> {
    const methods = new Map<string, CustomMethod>();
    for (const file of methodFiles) methods.set(file, await loadMethod(file));
    const onWarning = (warning: string): void => send({ warning });
    return new LocalRunner({ ...rest, methods, read: { ...read, onWarning } }, stop.signal);
  }

  // Ctrl-C reaches every process of the terminal. The study passes it on, and wants a report.
  process.on('SIGINT', () => {});
  process.on('disconnect', () => process.exit());
  process.on('message', async (message: ToWorker) => {
    if (message === 'stop') return stop.abort();
    runner ??= await open(message.orders);
    send({ finding: await runner.run(message.job) });
  });
}
