import { createHash } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { InputError, newerFormat, type Traffic } from '@kyfan/game';
import type { RunState, Settings } from '@kyfan/methods';

export interface Checkpoint {
  fingerprint: string;
  settings: Settings;
  traffic: Traffic;
  state: RunState;
}

/**
 * A file is the line "kyfan-checkpoint VERSION SHA-256", a line of JSON with all that is the user's, and then the
 * method's working memory as V8 serializes it, which keeps every bit.
 */
const MAGIC = 'kyfan-checkpoint';
const VERSION = 2;

function checksum(body: Buffer): string {
  return createHash('sha256').update(body).digest('hex');
}

export function encodeCheckpoint({ state: { memory, ...run }, ...identity }: Checkpoint): Buffer {
  const asArray = (_: string, value: unknown): unknown => (value instanceof Float64Array ? Array.from(value) : value);
  const line = JSON.stringify({ ...identity, ...run, revision: memory?.revision }, asArray);
  const body = Buffer.concat([Buffer.from(`${line}\n`), serialize(memory?.state)]);
  return Buffer.concat([Buffer.from(`${MAGIC} ${VERSION} ${checksum(body)}\n`), body]);
}

/** Refuses bytes that are damaged or of a newer format. `dimension` is the length of the game's profile. */
export function decodeCheckpoint(bytes: Buffer, dimension: number, file: string): Checkpoint {
  const end = bytes.subarray(0, 256).indexOf('\n');
  const [magic, version, sum] = bytes.toString('latin1', 0, Math.max(end, 0)).split(' ');
  const body = bytes.subarray(end + 1);
  if (magic !== MAGIC) throw new InputError('this is not a kyfan checkpoint, or it is damaged', { file });
  if (Number(version) > VERSION) throw new InputError(newerFormat('checkpoint', Number(version), VERSION), { file });
  try {
    if (sum === checksum(body) && version === '2') return fromFormat2(body);
    if (sum === checksum(body) && version === '1') return fromFormat1(body, dimension);
  } catch {
    throw new InputError('the checkpoint is damaged, or was written by a newer Node.js than this one', { file });
  }
  throw new InputError('the checkpoint is damaged', { file });
}

function fromFormat2(body: Buffer): Checkpoint {
  const end = body.indexOf('\n');
  const { fingerprint, settings, traffic, rounds, iterations, current, best, revision } = JSON.parse(
    body.toString('utf8', 0, end),
  );
  // JSON has null for a number that is not finite.
  const numbers = (values: (number | null)[]): Float64Array => Float64Array.from(values, (value) => value ?? NaN);
  const state: RunState = {
    rounds,
    iterations,
    current: { profile: numbers(current.profile), prices: numbers(current.prices) },
    best: { profile: numbers(best.profile), prices: numbers(best.prices), residual: best.residual ?? Infinity },
  };
  try {
    state.memory = { revision, state: deserialize(body.subarray(end + 1)) };
  } catch {
    // A newer Node.js wrote the memory, and the run can go on without it.
  }
  return { fingerprint, settings, traffic, state };
}

/** Format 1 is V8's serialization of the whole. Its points are a profile followed by the prices. */
function fromFormat1(body: Buffer, dimension: number): Checkpoint {
  const { state: saved, ...identity } = deserialize(body);
  const { iterations, best, start, attempt } = saved.state;
  const parts = (point: Float64Array): RunState['current'] => ({
    profile: point.slice(0, dimension),
    prices: point.slice(dimension),
  });
  return {
    ...identity,
    state: {
      rounds: saved.rounds,
      iterations,
      current: parts(attempt?.point ?? start),
      best: { ...parts(best.point), residual: best.residual },
    },
  };
}
