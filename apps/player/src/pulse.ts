import { Worker } from 'node:worker_threads';
import { beatInterval, PULSE } from '@kyfan/protocol';
import type { Welcome } from '@kyfan/protocol';
import type { Target } from './dial';

/** What the two threads share: a count that the main one raises while it is idle, and two rounds' numbers. */
const [BEATS, ANSWERING, ABANDONED] = [0, 1, 2];
const LOOK_MILLISECONDS = 100;

/** It is text so that it needs no file of its own, and loads nothing until the main thread is seen to be busy. */
const THREAD = `
const { url, ca, ticket, interval, look, shared } = require('node:worker_threads').workerData;
let seen, request, sentAt, sentFor;
setInterval(() => {
  const [beats, round] = [Atomics.load(shared, ${BEATS}), Atomics.load(shared, ${ANSWERING})];
  const isBusy = beats === seen;
  seen = beats;
  if (isBusy && request && round === sentFor && performance.now() - sentAt < interval) return;
  // The coordinator keeps a pulse open, to have a way of saying that the round is abandoned.
  if (sentFor) request?.destroy();
  request = undefined;
  if (!isBusy) return;
  const headers = { authorization: 'Bearer ' + ticket, ...(round && { '${PULSE.roundHeader}': round }) };
  const options = { method: 'POST', headers, ca, agent: false };
  const sent = require(url.startsWith('https') ? 'node:https' : 'node:http').request(url, options);
  sent.setTimeout(10 * interval, () => sent.destroy()).on('error', () => {}).end();
  sent.on('response', (response) => {
    if (response.resume().statusCode === ${PULSE.abandoned}) Atomics.store(shared, ${ABANDONED}, round);
  });
  [request, sentAt, sentFor] = [sent, performance.now(), round];
}, look);`;

/**
 * While the main thread computes it cannot serve its socket. So a second thread tells the coordinator that the process
 * lives, and learns from it whether the answer is still wanted. A frozen process has neither thread.
 */
export class Pulse {
  private readonly shared = new Uint32Array(new SharedArrayBuffer(12));
  private thread?: Worker;
  private timer?: NodeJS.Timeout;
  private startAt = Infinity;
  /** The milliseconds that it may wait at most, if it is to start at all. */
  private readonly patience: number;

  /** The thread starts once an answer has taken `delay` seconds, or at once if that is 0. */
  constructor(
    private readonly target: Target,
    private readonly welcome: Welcome,
    private readonly delay: number,
  ) {
    this.patience = delay < Infinity ? beatInterval(welcome.silence) : Infinity;
    if (delay === 0) this.start();
  }

  /** Says which round is being answered; 0 for none. */
  answering(round: number): void {
    Atomics.store(this.shared, ANSWERING, round);
    Atomics.add(this.shared, BEATS, 1);
    if (!this.thread) this.startAt = performance.now() + Math.min(1000 * this.delay, this.patience);
  }

  isAbandoned(round: number): boolean {
    if (!this.thread && performance.now() > this.startAt) this.start();
    return round > 0 && Atomics.load(this.shared, ABANDONED) === round;
  }

  stop(): void {
    clearInterval(this.timer);
    void this.thread?.terminate();
  }

  private start(): void {
    const { target, welcome, shared } = this;
    const { origin, pathname } = target.url;
    const url = `${origin.replace('ws', 'http')}${pathname.replace(/\/$/, '')}/pulse`;
    const interval = beatInterval(welcome.silence);
    const look = Math.min(LOOK_MILLISECONDS, interval / 2);
    const workerData = { url, ca: target.ca?.toString(), ticket: welcome.ticket, interval, look, shared };
    this.thread = new Worker(THREAD, { eval: true, execArgv: [], workerData });
    // Without the thread, as when the system has none to spare, only a very long computation is at risk.
    this.thread.on('error', () => {});
    this.timer = setInterval(() => Atomics.add(shared, BEATS, 1), look / 2);
  }
}
