import { gameFromSpec } from '@kyfan/formats';
import { hashSecret } from '@kyfan/game';
import { coordinateRead, solveRead } from '@kyfan/library';
import { runPlayer } from '@kyfan/player';
import { unpack } from 'msgpackr';
import { WebSocket } from 'ws';
import { bin, call, coordinatorFor, credentialsOf, encodings, hello } from './peers';

const PRIVATE = { unit_outlay: 7.123456789, wear_factor: 0.314159265 };
const COST = 'size*unit_outlay*q + wear_factor*q^2 + exp(q/50) - (100 - Q)*q';
const game = gameFromSpec({
  aggregates: { Q: 'sum(q)' },
  players: [0, 1, 2, 3, 4].map((i) => ({
    name: `f${i}`,
    parameters: { ...PRIVATE, size: 1 + i / 2 },
    variables: { q: { min: 0 } },
    cost: COST,
  })),
  shared: { cap: 'sum(q) <= 40' },
});
const credentials = credentialsOf(game);
const SETTINGS = { method: 'consensus', graph: 'ring', tol: 1e-5 };
const undisturbed = solveRead(game, { ...SETTINGS, inProcess: true });

/** Every frame that any socket of this process sends. */
let sent;
beforeEach(() => {
  sent = new Map();
  const { send } = WebSocket.prototype;
  jest.spyOn(WebSocket.prototype, 'send').mockImplementation(function (frame) {
    (sent.get(this) ?? sent.set(this, []).get(this)).push(Buffer.from(frame));
    send.call(this, frame);
  });
});
afterEach(() => jest.restoreAllMocks());
const socketsThatSent = (type) => [...sent.keys()].filter((socket) => unpack(sent.get(socket)[0]).type === type);

/** Each group of players is one client, on real sockets. `onLook` can start more with `play`. */
async function solve(groups, onLook = () => {}) {
  const playing = [];
  let url;
  const play = (group, signal) =>
    playing.push(
      runPlayer(
        group.map((i) => credentials[i]),
        { url, signal },
      ).catch((error) => error),
    );
  const leave = groups.map(() => new AbortController());
  const secretHashes = credentials.map(({ secret }) => hashSecret(secret));
  const result = await coordinateRead(
    { game: game.public, fingerprint: 'market', secretHashes },
    {
      ...SETTINGS,
      onOpen: (coordinator) => ((url = coordinator.url), groups.forEach((group, k) => play(group, leave[k].signal))),
      onProgress: ({ iteration }) => onLook(iteration, { play, leave }),
    },
  );
  await Promise.all(playing);
  return result;
}

test('a player exchanges frames with its neighbours and the coordinator alone, and no cost crosses a link', async () => {
  const ends = new Map();
  const result = await solve([[0], [1], [2], [3], [4]], () => {
    for (const socket of sent.keys()) ends.set(socket, [socket._socket.localPort, socket._socket.remotePort]);
  });
  expect(result.status).toBe('solved');
  expect(result.players).toEqual((await undisturbed).players);

  const ownerOf = (socket) => {
    const { type, players, from } = unpack(sent.get(socket)[0]);
    return { welcome: 'hub', hello: players?.[0], greet: `f${from}` }[type];
  };
  const otherEnd = (socket) =>
    [...ends.keys()].find((other) => `${ends.get(other).toReversed()}` === `${ends.get(socket)}`);
  const partners = {};
  for (const socket of sent.keys()) (partners[ownerOf(socket)] ??= []).push(ownerOf(otherEnd(socket)));
  for (const i of [0, 1, 2, 3, 4])
    expect(partners[`f${i}`].sort()).toEqual([`f${(i + 1) % 5}`, `f${(i + 4) % 5}`, 'hub'].sort());

  // After its greeting, a link carries two estimates a round, and now and then eight sums.
  const exchanges = socketsThatSent('greet').flatMap((socket) =>
    sent
      .get(socket)
      .slice(1)
      .map((frame) => unpack(frame)),
  );
  expect(exchanges).toHaveLength(2 * 5 * result.exchanges);
  const shapes = exchanges.map(
    ({ estimates, sums, ...rest }) => `${Object.keys(rest)} ${estimates.length} ${sums?.length}`,
  );
  expect(new Set(shapes)).toEqual(new Set(['type,from,to,round 16 undefined', 'type,from,to,round 16 64']));

  const all = Buffer.concat([...sent.values()].flat());
  const found = (values) => values.filter((value) => encodings(value).some((bytes) => all.includes(bytes)));
  expect(found([COST, 'exp(', 'multiply', ...Object.entries(PRIVATE).flat()])).toEqual([]);
  expect(found(['estimates', result.players[0].cost])).toHaveLength(2);

  // While the players iterate, the coordinator says only when it wants a report.
  const told = sent.get(socketsThatSent('welcome')[0]).map((frame) => unpack(frame));
  expect(told.filter(({ type }) => type === 'introduce')).toHaveLength(1);
  expect(Object.keys(told.find(({ type }) => type === 'watch'))).toEqual(['type', 'session', 'round']);
});

test('links that are cut, between neighbours or to the coordinator, change no iterate', async () => {
  const result = await solve([[0, 3], [1], [2, 4]], (look) => {
    const type = { 2: 'greet', 4: 'hello', 6: 'greet' }[look];
    const cut = () => socketsThatSent(type).forEach((socket) => socket.terminate());
    if (look === 6) setImmediate(cut);
    else cut();
  });
  expect(socketsThatSent('greet').length).toBeGreaterThan(12);
  expect(result.players).toEqual((await undisturbed).players);
  expect(result.messages).toBeGreaterThan((await undisturbed).messages);
});

test('when a process is replaced, all go on from the last look', async () => {
  const result = await solve(
    [
      [0, 1],
      [2, 3, 4],
    ],
    (look, { play, leave }) => {
      if (look !== 8) return;
      leave[1].abort();
      for (const group of [[2], [3, 4]]) play(group);
    },
  );
  expect(result).toMatchObject({
    status: 'solved',
    prices: { cap: expect.closeTo((await undisturbed).prices.cap, 2) },
  });
});

test("a process's port takes nothing from one who lacks the key, and the run goes on", async () => {
  const codes = [];
  const result = await solve(
    [
      [0, 1],
      [2, 3, 4],
    ],
    async (look) => {
      if (look !== 2) return;
      const frames = sent.get(
        socketsThatSent('hello').find((socket) => unpack(sent.get(socket)[0]).players[0] === 'f2'),
      );
      const exchange = { type: 'exchange', from: 1, to: 2, round: 8, estimates: bin(1, 1) };
      for (const first of [{ type: 'greet', from: 0, proof: '0'.repeat(64) }, { type: 'greet', from: 9 }, exchange]) {
        const stranger = await call(frames.map((frame) => unpack(frame)).find(({ type }) => type === 'address').url);
        stranger.send(first);
        codes.push(await stranger.closed);
      }
    },
  );
  expect(codes).toEqual(['bad-secret', 'unknown-player', 'unexpected']);
  expect(result.players).toEqual((await undisturbed).players);
});

test('a player who cannot talk to neighbours is refused, with the reason', async () => {
  const coordinator = await coordinatorFor(game, { needsPeers: true });
  const older = await call(coordinator.url);
  older.send(hello('f0'));
  expect(await older.closed).toBe('version');
  expect(coordinator.events).toMatchObject([{ type: 'refused', reason: expect.stringContaining('consensus') }]);
});
