import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { InputError, RunBroken } from '@kyfan/game';
import { keepCheckpoints, readCheckpoint, writeCheckpoint } from './checkpoint';

const checkpoint = {
  fingerprint: 'f',
  settings: { method: 'algorithm1', gamma: [1, 1.5] },
  traffic: { extraRounds: 1, messages: 6, bytes: 700, processes: 3 },
  state: {
    rounds: 7,
    iterations: 3,
    current: { profile: Float64Array.of(0.1, NaN), prices: Float64Array.of(1e-300) },
    best: { profile: Float64Array.of(1 / 3, 2), prices: Float64Array.of(0), residual: Infinity },
    memory: { revision: 5, state: { x: Float64Array.of(-0, NaN, 0.1), signs: [-0], done: false } },
  },
};
const players = { traffic: () => checkpoint.traffic };

let folder, file;
beforeEach(() => (file = join((folder = mkdtempSync(join(tmpdir(), 'kyfan-'))), 'run.checkpoint')));
afterEach(() => {
  jest.useRealTimers();
  rmSync(folder, { recursive: true });
});

test('a checkpoint keeps every bit, for its owner alone (POSIX)', () => {
  writeFileSync(`${file}.partial`, 'left by a killed coordinator');
  writeCheckpoint(file, checkpoint);
  expect(readCheckpoint(file, 'f')).toEqual(checkpoint);
  expect(readdirSync(folder)).toEqual(['run.checkpoint']);
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test('a checkpoint of format 1 gives its points and counts, and no memory', () => {
  const stored = join(__dirname, 'fixtures/format-1.checkpoint');
  const { state, ...rest } = readCheckpoint(
    stored,
    '9580eccf68d1c1991f3c322b2d2b8373caa33e13ebac95404035e24a618bfc8d',
    3,
  );
  const { attempt, best } = deserialize(readFileSync(stored).subarray(84)).state.state;
  expect(rest).toMatchObject({ settings: { method: 'algorithm1', coupling: 'exact' }, traffic: { bytes: 8158 } });
  expect(state).toEqual({
    rounds: 9,
    iterations: 2,
    current: { profile: attempt.point.slice(0, 3), prices: attempt.point.slice(3) },
    best: { profile: best.point.slice(0, 3), prices: best.point.slice(3), residual: 0.2402600107756315 },
  });
});

test("memory that this Node.js cannot read is left out, and the user's part still opens", () => {
  writeCheckpoint(file, checkpoint);
  const body = Buffer.from(`${readFileSync(file, 'latin1').split('\n')[1]}\n\xff\x7f`, 'latin1');
  const header = `kyfan-checkpoint 2 ${createHash('sha256').update(body).digest('hex')}\n`;
  writeFileSync(file, Buffer.concat([Buffer.from(header), body]));
  expect(readCheckpoint(file, 'f')).toEqual({ ...checkpoint, state: { ...checkpoint.state, memory: undefined } });
});

test('any changed byte and any truncation is refused, and the file is left as it is', () => {
  writeCheckpoint(file, checkpoint);
  const good = readFileSync(file);
  for (let at = 0; at < good.length; at++) {
    const changed = Buffer.from(good);
    changed[at] ^= 1;
    for (const damaged of [changed, good.subarray(0, at)]) {
      writeFileSync(file, damaged);
      expect(() => readCheckpoint(file, 'f')).toThrow(/damaged|has format 3/);
      expect(readFileSync(file).equals(damaged)).toBe(true);
    }
  }
});

test('a missing file, another game and a newer format are each told apart', () => {
  expect(() => readCheckpoint(file, 'f')).toThrow(InputError);
  writeCheckpoint(file, checkpoint);
  expect(() => readCheckpoint(file, 'g')).toThrow('from another game');
  writeFileSync(file, 'kyfan-checkpoint 3 anything\n');
  expect(() => readCheckpoint(file, 'f')).toThrow('has format 3');
});

test('checkpoints are written at the start, periodically and at the end', () => {
  jest.useFakeTimers();
  const state = { ...checkpoint.state, iterations: 0 };
  const saved = () => readCheckpoint(file, 'f').state.iterations;
  const keeper = keepCheckpoints(file, { ...checkpoint, players, every: 5 });
  keeper.watch(() => state);
  state.iterations = 1;
  jest.advanceTimersByTime(4999);
  expect(saved()).toBe(0);
  jest.advanceTimersByTime(1);
  expect(saved()).toBe(1);
  state.iterations = 2;
  keeper.close();
  expect(saved()).toBe(2);
  expect(jest.getTimerCount()).toBe(0);
});

test('a failed checkpoint is reported, and the next one is still tried', () => {
  jest.useFakeTimers();
  const [inner, onFailure] = [join(folder, 'later', 'run'), jest.fn()];
  const keeper = keepCheckpoints(inner, { ...checkpoint, players, every: 5, onFailure });
  keeper.watch(() => checkpoint.state);
  expect(onFailure.mock.calls).toEqual([[expect.any(RunBroken)]]);
  mkdirSync(join(folder, 'later'));
  jest.advanceTimersByTime(5000);
  expect(readCheckpoint(inner, 'f')).toEqual(checkpoint);
  keeper.close();
});
