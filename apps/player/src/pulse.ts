import { Worker } from 'node:worker_threads';
import { beatInterval } from '@kyfan/protocol';
import type { Welcome } from '@kyfan/protocol';
import type { Target } from './dial';

/** It is text so that it needs no file of its own, and loads nothing until the main thread is seen to be busy. */
const THREAD = `
const { url, ca, ticket, interval, beats } = require('node:worker_threads').workerData;
let seen = -1;
setInterval(() => {
  const count = Atomics.load(beats, 0);
  if (count === seen) {
    const options = { method: 'POST', headers: { authorization: 'Bearer ' + ticket }, ca, agent: false };
    const request = require(url.startsWith('https') ? 'node:https' : 'node:http').request(url, options);
    request.setTimeout(10 * interval, () => request.destroy());
    request.on('response', (response) => response.resume()).on('error', () => {}).end();
  }
  seen = count;
}, interval);`;

/**
 * While the main thread computes it cannot answer pings, so a second thread tells the coordinator that the process
 * lives. A frozen process has neither. The thread starts after `delay` seconds; returns the way to stop it.
 */
export function keepPulse({ url, ca }: Target, { ticket, silence }: Welcome, delay: number): () => void {
  const interval = beatInterval(silence) / 2;
  let thread: Worker | undefined;
  let timer: NodeJS.Timeout | undefined;
  const start = (): void => {
    const beats = new Int32Array(new SharedArrayBuffer(4));
    const address = `${url.origin.replace('ws', 'http')}${url.pathname.replace(/\/$/, '')}/pulse`;
    const workerData = { url: address, ca: ca?.toString(), ticket, interval, beats };
    thread = new Worker(THREAD, { eval: true, execArgv: [], workerData });
    // Without the thread, as when the system has none to spare, only a very long computation is at risk.
    thread.on('error', () => {});
    timer = setInterval(() => Atomics.add(beats, 0, 1), interval / 2);
  };
  if (delay === 0) start();
  else if (delay < Infinity) timer = setTimeout(start, 1000 * delay);
  return () => {
    clearInterval(timer);
    void thread?.terminate();
  };
}
