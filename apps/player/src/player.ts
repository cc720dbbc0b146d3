import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Agents } from '@kyfan/agent';
import { InputError, RunBroken, printable, sizesOf } from '@kyfan/game';
import type { Seat } from '@kyfan/game';
import { ProtocolError, RoundFrames, afterAttentive, frameLimit, writeHello } from '@kyfan/protocol';
import type { ErrorCode, Hello, Outcome } from '@kyfan/protocol';
import { Neighbourhood, type NeighbourAddress } from './consensus/neighbourhood';
import { targetOf } from './dial';
import { localHello } from './orders';
import type { Orders } from './orders';
import { Dismissal, playSession } from './session';
import type { Party } from './session';

/** A seat, and the right to it. */
export interface Credentials {
  seat: Seat;
  fingerprint: string;
  secret: string;
}

/** `waiting` comes when the reason changes, not at every try. */
export type PlayerEvent = { type: 'seated' } | { type: 'waiting'; reason: string };

export interface PlayerOptions {
  url: string;
  /** The contents of a PEM file. */
  ca?: string | Buffer;
  /** Seconds to keep trying, whenever there is no coordinator. */
  wait?: number;
  /** Where neighbours call, under the method `consensus`. */
  listen?: NeighbourAddress;
  signal?: AbortSignal;
  onEvent?(event: PlayerEvent): void;
}

const DEFAULT_WAIT = 3600;
const BACKOFF_MS = { first: 50, longest: 2000 };
const PASSING: ErrorCode[] = ['cut', 'silent', 'suspended', 'reconnected', 'finished'];
const REFUSALS: ErrorCode[] = ['version', 'wrong-game', 'unknown-player', 'bad-secret'];

/** The reason for a connection's end, if another try may succeed. Otherwise it throws what the user should see. */
function passingReason(error: unknown): string {
  if (!(error instanceof ProtocolError)) throw error;
  const reason = printable(error.message);
  if (PASSING.includes(error.code)) return reason;
  if (REFUSALS.includes(error.code)) throw new InputError(`no seat was given: ${reason} (${error.code})`);
  const event = error instanceof Dismissal ? 'closed the connection' : 'broke the protocol';
  throw new RunBroken(`the coordinator ${event}: ${reason} (${error.code})`);
}

function partyOf(
  seats: Seat[],
  hello: Hello,
  { url, ca, listen, signal }: PlayerOptions,
): Omit<Party, 'pulseAfter' | 'watchful'> {
  const players = seats.map(({ player }) => player);
  const sizes = sizesOf(players);
  const target = targetOf(url, ca);
  return {
    target,
    neighbourhood: new Neighbourhood(seats, target.url.protocol === 'wss:', listen),
    hello: writeHello(hello),
    players,
    agents: new Agents(seats),
    frames: new RoundFrames(sizes),
    limit: frameLimit(players, sizes),
    isInterrupted: () => signal?.aborted === true,
  };
}

/** Connects again and again, with backoff, until the run has an outcome. */
async function play(party: Party, { wait = DEFAULT_WAIT, signal, onEvent }: PlayerOptions): Promise<Outcome> {
  if (!(wait >= 0)) throw new InputError(`wait cannot be ${wait}: it must be 0 or more seconds`);
  const stop = new AbortController();
  let reason: string | undefined;
  let backoff = BACKOFF_MS.first;
  let cancelWait: (() => void) | undefined;
  const interrupt = (): void => stop.abort(new RunBroken('the player was interrupted'));
  const giveUp = (): void => {
    const where = party.target.url.origin;
    stop.abort(new RunBroken(`no coordinator at ${where} within ${wait} s: ${reason}`));
  };
  const onSeated = (): void => {
    cancelWait?.();
    [cancelWait, reason, backoff] = [undefined, undefined, BACKOFF_MS.first];
    onEvent?.({ type: 'seated' });
  };
  if (signal?.aborted) interrupt();
  signal?.addEventListener('abort', interrupt);
  try {
    while (!stop.signal.aborted) {
      try {
        return await playSession(party, stop.signal, onSeated);
      } catch (error) {
        if (stop.signal.aborted) break;
        const latest = passingReason(error);
        if (latest !== reason) onEvent?.({ type: 'waiting', reason: (reason = latest) });
      }
      cancelWait ??= afterAttentive(wait, giveUp);
      // The jitter keeps hundreds of players from all calling at once.
      await sleep(backoff * (0.5 + Math.random() / 2), undefined, { signal: stop.signal }).catch(() => {});
      backoff = Math.min(2 * backoff, BACKOFF_MS.longest);
    }
    throw stop.signal.reason;
  } finally {
    cancelWait?.();
    signal?.removeEventListener('abort', interrupt);
    await party.neighbourhood.close();
  }
}

/** Plays these seats over one connection. Rejects with `InputError` if refused, and otherwise with `RunBroken`. */
export async function runPlayer(credentials: Credentials[], options: PlayerOptions): Promise<Outcome> {
  const sorted = credentials.toSorted((a, b) => a.seat.index - b.seat.index);
  if (!sorted.length) throw new InputError('there is no player to seat');
  const players = sorted.map(({ seat }) => seat.player.name);
  sorted.forEach(({ seat, fingerprint }, k) => {
    if (fingerprint !== sorted[0].fingerprint) {
      throw new InputError(
        printable(`the files of ${players[0]} and ${players[k]} are from different games or splits`),
      );
    }
    if (seat.index === sorted[k - 1]?.seat.index) throw new InputError(`${printable(players[k])} is given twice`);
  });
  const secrets = sorted.map(({ secret }) => secret);
  const hello = {
    game: sorted[0].fingerprint,
    players,
    secrets,
    host: hostname(),
    pid: process.pid,
    marginals: true,
    peers: true,
  };
  const seats = sorted.map(({ seat }) => seat);
  return play({ ...partyOf(seats, hello, options), pulseAfter: 0, watchful: true }, options);
}

/** Plays in a local run, whose launcher decides how long anyone waits. */
export async function runLocalPlayer(
  { url, token, seats, pulseAfter }: Orders,
  signal?: AbortSignal,
): Promise<Outcome> {
  const hello = localHello(
    seats.map(({ player }) => player.name),
    token,
  );
  const party = partyOf(seats, hello, { url });
  const target = { ...party.target, isLocal: true };
  return play({ ...party, target, pulseAfter, watchful: false }, { url, wait: Infinity, signal });
}
