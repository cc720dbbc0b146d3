import { once } from 'node:events';
import { connect } from 'node:net';
import { LIMITS } from '@kyfan/protocol';
import { answer, bin, call, coordinatorFor, hello, market, questionFor, sit, until } from './peers';

const game = market(2);

test.each([
  ["another player's secret", { secrets: ['secret of f1'] }, 'bad-secret'],
  ['its own secret for two seats', { players: ['f1', 'f0'], secrets: ['secret of f1'] }, 'bad-secret'],
  ['no secret', { secrets: [] }, 'malformed'],
  ['an unknown name', { players: ['__proto__'] }, 'unknown-player'],
  ['one name twice', hello('f0', 'f0'), 'malformed'],
  ['another game', { game: 'other' }, 'wrong-game'],
  ['another version', { version: 2, players: 'anything' }, 'version'],
  ['an answer first', answer(1, 1), 'unexpected'],
  ['too many bytes', { padding: Buffer.alloc(100_000) }, 'too-large'],
])('a hello with %s is refused, and the seated player stays', async (_, change, code) => {
  const coordinator = await coordinatorFor(game);
  await sit(coordinator.url, 'f0');
  const caller = await call(coordinator.url);
  caller.send({ ...hello('f0'), ...change });
  expect(await caller.closed).toBe(code);
  expect(coordinator.events).toMatchObject([{ type: 'seated' }, { type: 'refused', code }]);
  expect(JSON.stringify(coordinator.events)).not.toContain('secret of');
  expect(coordinator.seating().missing).toEqual([1]);
});

test.each([
  ['a long vector', { cross: bin(1, 2) }, 'wrong-length'],
  ['a NaN', { bend: bin(NaN) }, 'non-finite'],
  ['an infinity', { marginal: bin(-Infinity) }, 'non-finite'],
  ['a flag of one half', { singular: bin(0.5) }, 'malformed'],
  ['a list for a vector', { slack: [0] }, 'malformed'],
  ['a round to come', { round: 2 }, 'unexpected'],
  ['a second hello', hello('f1'), 'unexpected'],
])('an answer with %s closes that socket, and the round goes on', async (_, change, code) => {
  const coordinator = await coordinatorFor(game);
  const [faulty, sound] = [await sit(coordinator.url, 'f0'), await sit(coordinator.url, 'f1')];
  const asked = coordinator.ask(questionFor(game));
  faulty.send({ ...answer(1, -1), ...change });
  expect(await faulty.closed).toBe(code);
  sound.send(answer(1, 2));
  (await sit(coordinator.url, 'f0')).send(answer(1, 1));
  expect([...(await asked).prediction]).toEqual([1, 2]);
});

test("a web page's origin is refused", async () => {
  const { url } = await coordinatorFor(game);
  await expect(call(url, { origin: 'https://example.org' })).rejects.toThrow('403');
  await expect(call(url, { origin: 'null', protocolVersion: 8 })).rejects.toThrow('403');
});

test('a pulse needs its ticket', async () => {
  const { url } = await coordinatorFor(game);
  const { welcome } = await sit(url, 'f0');
  const pulse = (ticket) =>
    fetch(`${url.replace('ws', 'http')}/pulse`, { method: 'POST', headers: { authorization: `Bearer ${ticket}` } });
  expect((await pulse(welcome.ticket)).status).toBe(204);
  expect((await pulse('0'.repeat(32))).status).toBe(403);
});

test('pending connections are limited in number and in time, and seated ones are not', async () => {
  jest.useFakeTimers({ doNotFake: ['setTimeout', 'setImmediate', 'nextTick', 'queueMicrotask', 'performance'] });
  try {
    const coordinator = await coordinatorFor(game, { silence: 3600 });
    await sit(coordinator.url, 'f0');
    const idle = [];
    while (idle.length < LIMITS.pending - 1) {
      idle.push(connect(Number(new URL(coordinator.url).port), '127.0.0.1').resume());
      await once(idle.at(-1), 'connect');
    }
    const mute = await call(coordinator.url);
    await expect(call(coordinator.url)).rejects.toThrow();
    jest.advanceTimersByTime(1000 * LIMITS.handshakeSeconds);
    await mute.closed;
    await until(() => idle.every(({ destroyed }) => destroyed));
    await sit(coordinator.url, 'f1');
    expect(coordinator.seating().missing).toEqual([]);
  } finally {
    jest.useRealTimers();
  }
});

test('a certificate that is none is bad input', async () => {
  await expect(coordinatorFor(game, { tls: { cert: 'x', key: 'y' } })).rejects.toThrow('a pair in PEM form');
});
