import { once } from 'node:events';
import { join } from 'node:path';
import { seededRandom } from '@kyfan/numerics';
import { decode, encode } from '@kyfan/protocol';
import { WebSocket } from 'ws';
import { serve } from '../../tools/browser';
import { command, HeadlessPhone, hostView } from '../../tools/room';
import { ROOT, scratch } from '../scratch';

const { path, write } = scratch();
write(
  'farms.yaml',
  `parameters: { cap: 45 }
sliders:
  cap: { min: -5, max: 90 }
  c: { min: 0, max: 50 }
aggregates: { Q: sum(q) }
players:
  - { name: north, parameters: { c: 10 }, variables: { q: { min: 0 } }, payoff: (100 - Q - c)*q }
  - { name: east, parameters: { c: 20 }, variables: { q: { min: 0 } }, payoff: (100 - Q - c)*q }
  - { name: south, parameters: { c: 24 }, variables: { q: { min: 0 } }, payoff: (100 - Q - c)*q }
shared: { harvest: Q <= cap }`,
);

let [host, link] = [];
const phones = [];
const enter = (...args) => phones[phones.push(new HeadlessPhone(link, ...args)) - 1];
const near = (value) => (shown) => Math.abs(shown.strategy[0] - value) < 1e-5;
const seatsAre = (...marks) =>
  hostView(host.url, ({ seats }) => `${seats.map(({ presence }) => presence)}` === `${marks}`);
const harvests = ({ seats }) => seats.map(({ strategy }) => Number(strategy[0].toFixed(5)));

/** A socket whose outgoing messages pass through `alter`, which may drop them. */
const altered = (alter) =>
  class extends WebSocket {
    send(frame) {
      const message = alter(decode(Buffer.from(frame), true, { bytes: Infinity, values: Infinity }));
      if (message) super.send(encode(message));
    }
  };

beforeAll(async () => {
  host = await serve('host', path('farms.yaml'), '--patience', '1.5', '--time-limit', '3');
  ({ link } = await hostView(host.url));
});
afterEach(async () => {
  for (const { phone } of phones.splice(0)) phone.leave();
  for (const seat of [0, 1, 2]) await command(host.url, 'free', { seat });
  await command(host.url, 'move', { name: 'cap', value: 45 });
  await hostView(host.url, (view) => `${harvests(view)}` === '23,13,9');
});
afterAll(async () => expect(await host.stop()).toBe(0));

test("the equilibrium follows a phone's cost and the host's cap, and the player stands on top of its curve", async () => {
  const north = enter({ name: '<b>Ada</b>\u202e, who has a very long name' });
  const { curve, state } = await north.playing(near(23));
  expect(state.prices).toEqual([{ label: 'harvest', price: expect.closeTo(22, 5), use: expect.closeTo(1, 6) }]);
  expect(curve.here.value).toBeCloseTo(45 * 23, 3);
  expect(Math.max(...curve.points.map(({ priced }) => priced))).toBeCloseTo(curve.here.priced, 6);
  expect(Math.max(...curve.points.map(({ value }) => value))).toBeGreaterThan(curve.here.value + 100);

  await north.edit({ parameters: { c: 16 } });
  await north.playing(near(19));
  await command(host.url, 'move', { name: 'cap', value: 30 });
  await north.playing(near(14));
  const view = await seatsAre('playing', 'free', 'free');
  expect(view.seats[0].name).toBe('<b>Ada</b>\\u202e, who ha');

  await command(host.url, 'move', { name: 'cap', value: -1 });
  const undone = await hostView(host.url, ({ refusal }) => refusal);
  expect([undone.refusal, undone.sliders[0].value]).toEqual([expect.stringContaining('feasible set is empty'), 30]);

  north.phone.leave();
  await hostView(host.url, (view) => view.seats[0].presence === 'away' && harvests(view)[0] === 18);
  await enter(north.memory).playing(near(14));
});

test('a bad formula is the error of its own phone, which plays on with its last cost', async () => {
  const north = enter();
  await north.playing();
  expect(await north.edit({ formula: '(100 - Q - c)*qq' })).toContain('"qq"');
  expect(await north.edit({ formula: '(100 - sum(q))*q' })).toContain('over the players');
  expect(await north.edit({ formula: 'q^3 - Q*q' })).toContain('not concave');
  expect(await north.edit({ formula: 'log(-1 - q)' })).toContain('no value');
  expect(await north.edit({ formula: 'q' + ' + q'.repeat(600) })).toContain('at most 2000');
  expect(harvests(await seatsAre('playing', 'free', 'free'))).toEqual([23, 13, 9]);
  expect(await north.edit({ formula: '-(q - 5)^2*1000' })).toBeUndefined();
  await north.playing(({ strategy }) => Math.abs(strategy[0] - 5) < 0.01);
});

test.each([
  ['never answers', (message) => message.type !== 'answer' && message, 'too long'],
  [
    'always claims a gain',
    (message) => ({
      ...message,
      gain: message.gain && Buffer.from(Float64Array.of(1e6).buffer),
      relativeGain: message.gain && Buffer.from(Float64Array.of(1).buffer),
    }),
    'could not be solved',
  ],
])('a phone that %s is benched, and the others play on', async (_, alter, trouble) => {
  const north = enter();
  await north.playing();
  const east = enter({}, altered(alter));
  await east.until('seated');
  await north.edit({ parameters: { c: 16 } });
  expect((await east.until('state', ({ state }) => state.trouble)).state.trouble).toContain(trouble);
  await north.playing(near(19));
  await seatsAre('playing', 'benched', 'free');
});

test('the room outlasts a phone that answers with wild numbers, and sliders that move without a pause', async () => {
  const random = seededRandom(1);
  const wild = (bin) =>
    Buffer.from(
      Float64Array.from({ length: bin.length / 8 }, () => random.normal() * 10 ** ((300 * random.normal()) % 300))
        .buffer,
    );
  const fields = ['prediction', 'marginal', 'subgradient', 'cross', 'bend', 'curvature', 'magnitude', 'coupling'];
  const north = enter();
  await north.playing();
  const east = enter(
    {},
    altered((message) => ({
      ...message,
      ...Object.fromEntries(fields.map((field) => [field, message[field] && wild(message[field])])),
    })),
  );
  await east.until('state');
  for (let k = 60; k >= 0; k--) {
    await Promise.all([
      north.edit({ parameters: { c: 16 + k / 10 } }),
      command(host.url, 'move', { name: 'cap', value: 30 + k / 10 }),
    ]);
  }
  await north.playing(near(14));
  expect(north.hasBeenOffline).toBe(false);
});

test('the host frees a seat and closes the room, and a full room says so', async () => {
  const [north] = [enter(), enter(), enter()];
  await seatsAre('playing', 'playing', 'playing');
  expect((await enter().until('offline')).reason).toBe('Every seat is taken.');
  for (const seat of [0, 1, 2]) await command(host.url, 'free', { seat });
  expect((await north.until('offline')).reason).toContain('freed your seat');
  expect((await enter(north.memory).until('offline')).reason).toContain('freed your seat');
  await command(host.url, 'admit', { value: false });
  expect((await enter().until('offline')).reason).toContain('closed the room');
  await command(host.url, 'admit', { value: true });
  await enter().playing();
});

test("joining needs the link's token, which gives no control, and messages have limits", async () => {
  const address = link.replace('http', 'ws');
  const refusal = async (url, origin) => (await once(new WebSocket(url, { origin }), 'error'))[0].message;
  expect(await refusal(address.slice(0, -1), new URL(link).origin)).toContain('403');
  expect(await refusal(address, 'http://elsewhere.test')).toContain('403');
  expect(await command(link, 'move', { name: 'cap', value: 10 })).toBe(404);
  expect(await command(host.url.split('?')[0] + new URL(link).search, 'free', { seat: 0 })).toBe(401);
  expect(await command(host.url, 'move', { name: 'cap', value: 1000 })).toBe(404);
  expect((await fetch(link.replace('?', 'seat?ticket=guess&'))).status).toBe(403);

  const closing = async (url, ...frames) => {
    const socket = new WebSocket(url);
    await once(socket, 'open');
    for (const frame of frames) socket.send(frame);
    return (await once(socket, 'close'))[0];
  };
  const joining = encode({ type: 'join', name: '' });
  expect(await closing(address.split('?')[0], joining)).toBe(4003);
  expect(await closing(address, Buffer.alloc(100_000))).toBe(1009);
  expect(await closing(address, joining, ...Array(50).fill(encode({ type: 'alive' })))).toBe(1009);
});

test('a matrix game is played as it is', async () => {
  const kick = await serve('host', join(ROOT, 'examples/penalty-kick.csv'));
  const kicker = new HeadlessPhone((await hostView(kick.url)).link);
  const { strategy } = await kicker.playing();
  await kick.stop();
  expect(strategy[0]).toBeCloseTo(0.3620287, 5);
  expect((await kicker.until('offline')).reason).toBe('The room has closed.');
});
