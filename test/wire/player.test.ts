import { InputError, RunBroken } from '@kyfan/game';
import { runPlayer } from '@kyfan/player';
import { WELCOME, bin, coordinatorFor, credentialsOf, market, mockCoordinator, questionFor, until } from './peers';

const game = market(2);
const [first, second] = credentialsOf(game);
const result = {
  status: 'solved',
  players: [0, 1].map((i) => ({ name: `f${i}`, strategy: { q: 30 + i }, cost: -i - 1, regret: 0 })),
};

test('players wait for a coordinator, outlast it, and learn their own outcomes from the next', async () => {
  const gone = await coordinatorFor(game);
  await gone.close();
  const [{ url }, events] = [gone, []];
  const outcomes = [
    runPlayer([first], { url, onEvent: ({ type }) => events.push(type) }),
    runPlayer([second], { url }),
  ];
  await until(() => events.length);
  for (const ending of [undefined, result]) {
    const coordinator = await coordinatorFor(game, { port: Number(new URL(url).port) });
    // y minimizes c·y − (100 − 1 − y)·y + ½(y − 1)².
    const { prediction } = await coordinator.ask(questionFor(game));
    expect(prediction[1]).toBeCloseTo((100 - 0.25) / 3, 10);
    await coordinator.close(ending);
  }
  expect(await Promise.all(outcomes)).toEqual(
    result.players.map((player) => ({ status: 'solved', players: [player] })),
  );
  expect(events.filter((type, k) => type !== events[k - 1])).toEqual(['waiting', 'seated', 'waiting', 'seated']);
});

test('a player gives up after its wait, or when it is aborted', async () => {
  const { url, next } = await mockCoordinator();
  const abort = new AbortController();
  const aborted = runPlayer([first], { url, signal: abort.signal });
  await next();
  abort.abort();
  await expect(aborted).rejects.toThrow('interrupted');
  const impatient = runPlayer([first], { url, wait: 0.1 });
  (await next()).socket.terminate();
  await expect(impatient).rejects.toThrow(`no coordinator at ${url} within 0.1 s`);
});

test('a player leaves a silent coordinator, and calls again', async () => {
  const { url, next } = await mockCoordinator();
  const playing = runPlayer([first], { url });
  const silent = await next();
  silent.send({ ...WELCOME, silence: 0.1 });
  silent.socket.pause();
  (await next()).send({ ...WELCOME, version: 2 });
  await expect(playing).rejects.toThrow('the coordinator speaks protocol 2 and the player 1');
  silent.socket.terminate();
});

test.each([
  [{ fingerprint: 'other' }, 'from another game'],
  [{ secret: 'guess' }, 'the secret is not that of f0'],
])('a player with %j is told so, and does not try again', async (change, text) => {
  const playing = runPlayer([{ ...first, ...change }], { url: (await coordinatorFor(game)).url });
  await expect(playing).rejects.toThrow(InputError);
  await expect(playing).rejects.toThrow(text);
});

test('files and addresses that cannot be right are refused before any call', async () => {
  const { url } = await coordinatorFor(game);
  await expect(runPlayer([first, first], { url })).rejects.toThrow('f0 is given twice');
  await expect(runPlayer([first, { ...second, fingerprint: 'x' }], { url })).rejects.toThrow('different games');
  await expect(runPlayer([first], { url: url.replace('ws', 'ftp') })).rejects.toThrow("not a coordinator's address");
  await expect(runPlayer([first], { url: url.replace('//', '//me:word@') })).rejects.toThrow('no credentials');
  await expect(runPlayer([first], { url: url.replace('ws', 'wss') })).rejects.toThrow('does not speak TLS');
});

test.each([
  [{ profile: bin(1) }, 'wrong-length'],
  [{ tilt: bin(NaN) }, 'non-finite'],
  [{ rough: bin(2) }, 'malformed'],
  [{ origin: bin(0) }, 'malformed'],
  [{ rho: bin(-1) }, 'malformed'],
  [{ size: bin(1, 1) }, 'malformed'],
  [{ round: 'one' }, 'malformed'],
  [{ type: 'welcome' }, 'unexpected'],
  [{ type: 'outcome', status: '\x1b[2J' }, 'malformed'],
  [{ padding: Buffer.alloc(100_000) }, 'too-large'],
])('a player closes on faulty question %#', async (change, code) => {
  const { url, next } = await mockCoordinator();
  const playing = runPlayer([first], { url }).catch((error) => error);
  const peer = await next();
  peer.send(WELCOME);
  peer.send({ type: 'predict', round: 1, profile: bin(1, 2), rho: bin(1), ...change });
  expect(await peer.closed).toBe(code);
  expect(await playing).toBeInstanceOf(RunBroken);
  expect((await playing).message).toContain(`(${code})`);
});

test('why a cost failed stays with its player', async () => {
  const coordinator = await coordinatorFor(game, { grace: 0 });
  const value = () => {
    throw new Error('margin is 7');
  };
  const failing = { ...first, seat: { ...first.seat, cost: { kind: 'function', value } } };
  const playing = runPlayer([failing, second], { url: coordinator.url }).catch(String);
  await expect(coordinator.ask(questionFor(game))).rejects.toThrow('could not compute its answer');
  expect(await playing).toContain('margin is 7');
  expect(JSON.stringify(coordinator.events)).not.toContain('margin');
});

test('a player masks each frame with a fresh key, as RFC 6455 asks', async () => {
  const { url, next } = await mockCoordinator();
  const abort = new AbortController();
  const playing = runPlayer([first], { url, signal: abort.signal }).catch(() => {});
  const { socket } = await next();
  const pongs = [];
  socket._socket.on('data', (bytes) => pongs.push(bytes));
  for (let k = 0; k < 4; k++) socket.ping();
  // An empty pong is two bytes of header and four of key.
  await until(() => Buffer.concat(pongs).length >= 24);
  const keys = [2, 8, 14, 20].map((at) => Buffer.concat(pongs).readUInt32BE(at));
  expect(new Set([0, ...keys]).size).toBe(5);
  abort.abort();
  await playing;
});
