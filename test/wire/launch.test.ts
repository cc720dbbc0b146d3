import { Server } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { inProcessPlayers, runLocalPlayer } from '@kyfan/player';
import { hashSecret, seatsOf } from '@kyfan/game';
import { resolveSettings, solveGame } from '@kyfan/methods';
import { launchPlayers } from '../../packages/library/src/launch';
import { startEarly } from '../../packages/library/src/launch-processes';
import { call, closeAfterTest, coordinatorFor, hello, market, questionFor } from './peers';
import { alive, childrenOf, commandOf } from './processes';

const game = market(3);
const launched = async (options, which = game) => closeAfterTest(await launchPlayers(which, options));
const pidsOf = (players) => players.seating().processes.map(({ pid }) => pid);

async function solved(players, { onIteration, which = game, method = 'algorithm1' } = {}) {
  const iterates = [];
  const onProgress = ({ iteration, geometry }) => {
    iterates.push([...geometry.next]);
    onIteration?.(iteration);
  };
  return {
    ...(await solveGame(which.public, players, resolveSettings({ method }), { now: () => 0, onProgress })),
    iterates,
  };
}

test.each([1, 2, undefined])(
  'with %s processes, sockets and in-process agree bit for bit, traffic too',
  async (processes) => {
    const overSockets = await solved(await launched({ processes }));
    expect(overSockets).toMatchObject({ status: 'solved', processes: processes ?? 3 });
    expect(await solved(inProcessPlayers(game, { processes }))).toEqual({ ...overSockets, processes: 0 });
    expect((await solved(inProcessPlayers(game))).iterates).toEqual(overSockets.iterates);
  },
);

test('a local run is on loopback, behind a token that is in no argument, and leaves nothing behind (POSIX)', async () => {
  const players = await launched({ early: startEarly(2), processes: 1 });
  await players.seated();
  const [pid] = pidsOf(players);
  expect(players.url).toMatch(/^ws:\/\/127\.0\.0\.1:\d+$/);
  expect(commandOf(pid)).toMatch(/player\.js$/);
  const stranger = await call(players.url);
  stranger.send({ ...hello('f0'), game: 'local' });
  expect(await stranger.closed).toBe('bad-secret');
  process.kill(pid, 'SIGSTOP');
  await players.close();
  expect(alive(pid)).toBe(false);
  await expect(call(players.url)).rejects.toThrow('ECONNREFUSED');
});

test('a process that was started early and is not needed ends at once (POSIX)', async () => {
  const before = childrenOf(process.pid);
  const early = startEarly(3);
  const [first, ...spares] = childrenOf(process.pid).filter((pid) => !before.includes(pid));
  await (await launched({ early, processes: 1 })).seated();
  expect(spares).toHaveLength(2);
  while ([first, ...spares].filter(alive).length > 1) await sleep(20);
});

test('a launch that fails halfway frees its port, and starts no process again', async () => {
  const early = startEarly(0);
  const take = jest.spyOn(early, 'take');
  take.mockImplementationOnce(Object.getPrototypeOf(early).take).mockImplementationOnce(() => {
    throw new Error('no process can be started');
  });
  const listen = jest.spyOn(Server.prototype, 'listen');
  await expect(launchPlayers(game, { early })).rejects.toThrow('no process can be started');
  const servers = listen.mock.contexts;
  listen.mockRestore();
  expect(servers.map(({ listening }) => listening)).toEqual([false]);
  expect(take).toHaveBeenCalledTimes(2);
});

test('a killed process and a frozen one are replaced, and the iterates do not change (POSIX)', async () => {
  const players = await launched({ processes: 2, silence: 1 });
  const victims = [];
  const onIteration = (iteration) => {
    if (iteration !== 2 && iteration !== 4) return;
    victims.push(pidsOf(players)[victims.length]);
    process.kill(victims.at(-1), iteration === 2 ? 'SIGKILL' : 'SIGSTOP');
  };
  const [disturbed, calm] = [await solved(players, { onIteration }), await solved(inProcessPlayers(game))];
  expect(disturbed.iterates).toEqual(calm.iterates);
  expect(disturbed.rounds).toBeGreaterThanOrEqual(calm.rounds + 4);
  expect(victims.map(alive)).toEqual([false, false]);
});

test.each([
  [0, 'lost f2: its process was killed by SIGKILL'],
  [1, 'lost f2: its process was killed by SIGKILL, after 1 restart'],
])('when %d restarts are used up, the run ends and names the player (POSIX)', async (restarts, message) => {
  const players = await launched({ restarts, processes: 2 });
  const result = await solved(players, { onIteration: () => process.kill(pidsOf(players)[1], 'SIGKILL') });
  expect(result).toMatchObject({ status: 'broken', message: expect.stringContaining(message) });
});

test('a cost given as code sits in this process, and however long it takes no one is dropped', async () => {
  let pause = 0;
  const value = ([q], [others]) => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    pause = 0;
    return -(100 - others - q) * q;
  };
  const mixed = { ...game, costs: game.costs.with(1, { kind: 'function', value, shares: (own, out) => out.set(own) }) };
  const players = await launched({ processes: 1, silence: 2, restarts: 0 }, mixed);
  await players.seated();
  pause = 3000;
  expect((await players.ask(questionFor(game))).prediction[1]).toBeCloseTo(33, 4);
  expect(pidsOf(players).map((pid) => pid === process.pid)).toEqual([false, true]);
  await players.ask(questionFor(game));
  expect(players.traffic().extraRounds).toBe(1);
});

test('500 connections complete a solve', async () => {
  const crowd = market(500);
  const coordinator = await coordinatorFor(crowd, {
    fingerprint: 'local',
    secretHashes: Array(500).fill(hashSecret('t')),
  });
  const { url } = coordinator;
  const outcomes = seatsOf(crowd).map((seat) =>
    runLocalPlayer({ url, token: 't', seats: [seat], pulseAfter: Infinity }),
  );
  const result = await solved(coordinator, { which: crowd, method: 'accelerated' });
  await coordinator.close(result);
  expect(result).toMatchObject({ status: 'solved', processes: 500 });
  expect(result.players[0].strategy.q).toBeCloseTo((100 + 499 / 1000) / 501, 6);
  expect((await Promise.all(outcomes)).flatMap(({ players }) => players)).toEqual(result.players);
});
