import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { InputError, RunBroken } from '@kyfan/game';
import { openTrace } from '@kyfan/trace';
import { market, processOf, progress, result, settings } from '../../../packages/trace/fixtures/run';
import { openDashboard, traceToHtml, viewTrace } from '.';

const game = market(['a', '</script><!--<img src=x>']);
const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((site) => site.close())));

async function open(more = {}) {
  opened.push(await openDashboard({ game, settings, pace: 'off', ...more }));
  return opened.at(-1);
}

async function ask({ url }, path, { method = 'GET', search = new URL(url).search, headers = {} } = {}) {
  const [response] = await once(
    request(new URL(path + search, url), { method, headers, agent: false }).end(),
    'response',
  );
  return response.on('error', () => {});
}

/** The stream's messages, up to the first that is wanted. */
async function until(dashboard, wanted) {
  const response = await ask(dashboard, '/events');
  const messages = [];
  for await (const line of createInterface({ input: response })) {
    if (line) messages.push(...JSON.parse(line.slice('data: '.length)));
    if (messages.some(wanted)) break;
  }
  response.destroy();
  return messages;
}

test('the page is on loopback, and may load nothing from outside', async () => {
  const dashboard = await open();
  expect(dashboard.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{32}$/);
  const response = await ask(dashboard, '/');
  expect(response.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'sha256-/);
  expect(response.headers['content-security-policy']).not.toMatch(/unsafe|http|\*/);
  expect(await text(response)).toContain('<script>');
});

test('every route needs the token and refuses a foreign origin', async () => {
  const dashboard = await open();
  const origin = new URL(dashboard.url).origin;
  for (const [method, path] of [
    ['GET', '/'],
    ['GET', '/events'],
    ['POST', '/pace/pause'],
  ]) {
    const status = async (options) => (await ask(dashboard, path, { method, ...options })).statusCode;
    for (const search of ['', '?token=', `?token=${'0'.repeat(32)}`, '?token=%'])
      expect(await status({ search })).toBe(401);
    for (const foreign of ['http://example.test', 'null'])
      expect(await status({ headers: { origin: foreign } })).toBe(403);
    expect(await status({ headers: { origin } })).toBe(200);
  }
  expect((await ask(dashboard, '/pace/step')).statusCode).toBe(404);
  expect((await ask(dashboard, '/pace/-1', { method: 'POST' })).statusCode).toBe(404);
});

test('closing ends the stream after the result, rather than cutting it', async () => {
  const dashboard = await open();
  const stream = text(await ask(dashboard, '/events'));
  dashboard.finish(result(game));
  await opened.pop().close();
  expect(await stream).toContain('"type":"result"');
});

test('a browser that comes late gets the thinned history and the result', async () => {
  const dashboard = await open();
  for (let iteration = 1; iteration <= 5000; iteration++) await dashboard.progress(progress(game, iteration));
  await dashboard.progress({ ...progress(game, 5001), residual: 0 });
  dashboard.finish(result(game));
  const messages = await until(dashboard, ({ type }) => type === 'result');
  const frames = messages.filter(({ type }) => type === 'iteration');
  expect(messages[0].type).toBe('header');
  expect(frames.length).toBeLessThan(2000);
  expect([frames[0].x, frames.at(-1).x]).toEqual([
    [1, 2],
    [5001, 5002],
  ]);
});

test('who is holding up a round is told while the round is still open', async () => {
  const dashboard = await open({ pace: 'auto' });
  let polls = 0;
  dashboard.seating(() => ({ processes: [processOf(0, { holdingSeconds: polls++ })], missing: [] }));
  const messages = await until(dashboard, ({ shown }) => shown?.[0].holdingSeconds >= 2);
  expect(messages.at(-1).shown[0].name).toBe('a');
});

test('a paused run goes on at a step, and at an abort', async () => {
  const abort = new AbortController();
  const dashboard = await open({ pace: 'paused', signal: abort.signal });
  const done = [];
  const hold = (iteration) => dashboard.progress(progress(game, iteration)).then(() => done.push(iteration));
  const first = hold(1);
  await ask(dashboard, '/');
  expect(done).toEqual([]);
  await ask(dashboard, '/pace/step', { method: 'POST' });
  await first;
  const second = hold(2);
  await ask(dashboard, '/');
  expect(done).toEqual([1]);
  abort.abort();
  await second;
  expect(dashboard.heldSeconds()).toBeGreaterThan(0);
});

test('a run that waits for no socket still lets the server answer', async () => {
  const dashboard = await open();
  let answered = false;
  void ask(dashboard, '/').then(() => (answered = true));
  const end = Date.now() + 20_000;
  for (let iteration = 1; !answered && Date.now() < end; iteration++)
    await dashboard.progress(progress(game, iteration));
  expect(answered).toBe(true);
});

test('a port that is taken breaks the run, and says so', async () => {
  const port = Number(new URL((await open()).url).port);
  await expect(open({ port })).rejects.toEqual(
    new RunBroken(`cannot serve the page on 127.0.0.1:${port}: the port is taken`),
  );
});

test.each(['', 'not PEM'])('the certificate "%s" is refused as bad input', async (text) => {
  await expect(open({ tls: { cert: text, key: text } })).rejects.toBeInstanceOf(InputError);
});

test('a connection that cannot be accepted does not end the run', async () => {
  const listen = jest.spyOn(Server.prototype, 'listen');
  const dashboard = await open();
  const [server] = listen.mock.contexts;
  listen.mockRestore();
  server.emit('error', Object.assign(new Error('accept EMFILE'), { code: 'EMFILE' }));
  expect((await ask(dashboard, '/')).statusCode).toBe(200);
});

test('a replay holds its data as text, and is served as it is exported', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'kyfan-replay-'));
  const path = join(folder, 'run.jsonl');
  const warn = jest.fn();
  const trace = openTrace(path, { game, settings, warn });
  trace.progress(progress(game, 1));
  trace.close();
  const html = await traceToHtml(path, warn);
  opened.push(await viewTrace(path, { warn }));
  rmSync(folder, { recursive: true });
  expect(await text(await ask(opened[0], '/'))).toBe(html);
  expect(html.match(/<\/script/gi)).toHaveLength(2);
  expect(html).not.toContain('<!--');
  const [header, frame] = JSON.parse(/id="replay">(.*?)<\/script>/.exec(html)[1]);
  expect([header.game.coordinates[1].label, frame.x]).toEqual([`${game.players[1].name}.q`, [1, 2]]);
  expect(warn).not.toHaveBeenCalled();
});
