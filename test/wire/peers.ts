/** Hand-driven ends of the wire, and a small game to speak about. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { openCoordinator } from '@kyfan/coordinator';
import { gameFromSpec } from '@kyfan/formats';
import { hashSecret, seatsOf } from '@kyfan/game';
import { CLOSE_CODES, binOf, encode } from '@kyfan/protocol';
import { unpack } from 'msgpackr';
import { WebSocket, WebSocketServer } from 'ws';

/** Firms f0, f1, … in a Cournot market. Firm i has the unit cost i/n². */
export function market(firms) {
  const players = Array.from({ length: firms }, (_, i) => ({
    name: `f${i}`,
    parameters: { c: i / firms / firms },
    variables: { q: { min: 0 } },
    cost: 'c*q - (100 - Q)*q',
  }));
  return gameFromSpec({ aggregates: { Q: 'sum(q)' }, players });
}

export function questionFor({ public: { dimension, aggregates } }) {
  const profile = new Float64Array(dimension + aggregates.length).fill(1, 0, dimension).fill(dimension, dimension);
  return { kind: 'predict', profile, rho: new Float64Array(dimension).fill(1) };
}

export const bin = (...values) => binOf(Float64Array.from(values));

export function credentialsOf(game) {
  return seatsOf(game).map((seat) => ({ seat, fingerprint: 'market', secret: `secret of ${seat.player.name}` }));
}

export function hello(...players) {
  return { type: 'hello', version: 1, game: 'market', players, secrets: players.map((name) => `secret of ${name}`) };
}

/** A valid answer from one firm. */
export function answer(round, prediction) {
  const zeros = ['marginal', 'subgradient', 'cross', 'bend', 'slack', 'singular'].map((field) => [field, bin(0)]);
  return { type: 'answer', round, prediction: bin(prediction), ...Object.fromEntries(zeros) };
}

export async function until(condition) {
  while (!condition()) await sleep(1);
}

const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((close) => close())));

/** Has it closed when the test ends. */
export function closeAfterTest(thing) {
  opened.push(() => thing.close());
  return thing;
}

export async function coordinatorFor(game, options = {}) {
  const events = [];
  const secretHashes = credentialsOf(game).map(({ secret }) => hashSecret(secret));
  const access = { fingerprint: 'market', secretHashes, onSeat: (event) => events.push(event) };
  return closeAfterTest({ ...(await openCoordinator(game.public, { ...access, ...options })), events });
}

function peerOn(socket) {
  const inbox = [];
  socket.on('error', () => {}).on('message', (frame) => inbox.push(unpack(frame)));
  const nameOf = (number) => Object.keys(CLOSE_CODES).find((name) => CLOSE_CODES[name] === number);
  return {
    socket,
    send: (message) => socket.send(message instanceof Uint8Array ? message : encode(message)),
    next: () => until(() => inbox.length).then(() => inbox.shift()),
    /** The name of the close code. */
    closed: new Promise((resolve) => socket.on('close', (number) => resolve(nameOf(number)))),
  };
}

export async function call(url, options) {
  const peer = peerOn(new WebSocket(url, options));
  await once(peer.socket, 'open');
  return peer;
}

export async function sit(url, ...players) {
  const peer = await call(url);
  peer.send(hello(...players));
  return { ...peer, welcome: await peer.next() };
}

export const WELCOME = { type: 'welcome', version: 1, silence: 60, ticket: '0'.repeat(32) };

/** A server in the coordinator's place. `next` gives each caller once it has said hello. */
export async function mockCoordinator() {
  const server = closeAfterTest(new WebSocketServer({ host: '127.0.0.1', port: 0 }));
  const callers = [];
  server.on('connection', (socket) => callers.push(peerOn(socket)));
  await once(server, 'listening');
  const next = async () => {
    await until(() => callers.length);
    const peer = callers.shift();
    return { ...peer, hello: await peer.next() };
  };
  return { url: `ws://127.0.0.1:${server.address().port}`, next };
}

/** The ways in which a word or a number could stand in a frame. */
export function encodings(secret) {
  const texts = ['utf8', 'utf16le'].map((encoding) => Buffer.from(String(secret), encoding));
  if (typeof secret === 'string') return texts;
  const binary = [Float64Array, Float32Array].flatMap((type) =>
    [secret, -secret].map((n) => Buffer.from(type.of(n).buffer)),
  );
  return [...texts, encode(secret), ...binary, ...binary.map((bytes) => Buffer.from(bytes).reverse())];
}
