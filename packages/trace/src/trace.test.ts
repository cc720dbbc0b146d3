import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@kyfan/game';
import { market, processOf, progress, result, settings } from '../fixtures/run';
import { openTrace, readTrace } from '.';

const folder = mkdtempSync(join(tmpdir(), 'kyfan-trace-'));
afterAll(() => rmSync(folder, { recursive: true }));
let files = 0;
const fresh = () => join(folder, `${files++}.jsonl`);
const pair = market(['a', 'b']);

function write(game = pair, path = fresh(), more = {}) {
  const trace = openTrace(path, { game, settings, warn: (message) => expect(message).toBeUndefined(), ...more });
  for (const iteration of [1, 2, 3]) trace.progress(progress(game, iteration));
  trace.finish(result(game));
  trace.close();
  return path;
}

async function read(path) {
  const [records, warnings] = [[], []];
  for await (const record of readTrace(path, (message) => warnings.push(message))) records.push(record);
  return { records, warnings };
}

const rows = (path) =>
  readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test('a trace has a header, a flat row for each iteration, and the result', () => {
  const [header, first, ...rest] = rows(write(pair, fresh(), { network: { latency: 20, seed: 7 } }));
  expect(header).toMatchObject({ format: 'kyfan-trace', version: 1, settings, seed: 7, network: { latency: 20 } });
  expect(first).toEqual({
    ...{ type: 'iteration', iteration: 1, move: 'step', rounds: 2, messages: 4, bytes: 100, seconds: 0.125 },
    ...{ residual: 1, gap: 2, violation: 0, rho: 1, tau: 0.5, 'price.cap': 3, 'excess.cap': -4 },
    ...{ 'x.a.q': 1, 'x.b.q': 2, 'prediction.a.q': 3, 'prediction.b.q': 4, 'next.a.q': 2, 'next.b.q': 3 },
  });
  expect(rest.map(({ type }) => type)).toEqual(['iteration', 'iteration', 'result']);
  expect(rest[2].result.prices).toEqual([['cap', 3]]);
});

test('any names keep columns of their own', async () => {
  const long = 'n'.repeat(5000);
  const names = ['__proto__', 'a"\n\\', '\u2028', `${long}1`, `${long}2`];
  const { records, warnings } = await read(write(market(names)));
  expect(records[1].x).toEqual([1, 2, 3, 4, 5]);
  expect(warnings).toEqual([]);
});

test('a line separator in a name is written as an escape, and read in either form', async () => {
  const path = write(market(['a\u2028b', 'c\u2029\x85']));
  const [text, escaped] = [readFileSync(path, 'utf8'), await read(path)];
  expect(text).not.toMatch(/[\u2028\u2029\x85]/);
  writeFileSync(path, text.replaceAll('\\u2028', '\u2028').replaceAll('\\u2029', '\u2029'));
  expect(await read(path)).toEqual({ records: escaped.records, warnings: [] });
});

test('figures that are not finite are null', () => {
  const path = fresh();
  const trace = openTrace(path, { game: pair, settings, warn() {} });
  trace.progress({ ...progress(pair, 1), residual: Infinity, prices: Float64Array.of(NaN) });
  trace.close();
  expect(rows(path)[1]).toMatchObject({ residual: null, 'price.cap': null });
});

test('no record grows with the game, and the summary still has the extremes and the worst regret', () => {
  const game = market(Array.from({ length: 20_000 }, (_, k) => `firm${k}`));
  const path = fresh();
  const trace = openTrace(path, { game, settings, warn() {} });
  const processes = Array.from({ length: 500 }, (_, k) => processOf(k, { connected: k !== 321 }));
  trace.seating(() => ({ processes, missing: [321] }));
  const step = progress(game, 1);
  step.geometry.from[12_345] = -7;
  trace.progress(step);
  const end = result(game);
  end.players[777].regret = 1;
  trace.finish(end);
  trace.close();
  const [, row, seating, last] = rows(path);
  expect(Math.max(...rows(path).map((each) => JSON.stringify(each).length))).toBeLessThan(6000);
  expect(row).toMatchObject({ 'spread.min': -7, 'spread.median': 10_001, 'spread.max': 20_000 });
  expect(seating).toMatchObject({ processes: 500, missing: 1, firstMissing: 'firm321' });
  expect(seating.shown).toContainEqual(expect.objectContaining({ name: 'firm321', connected: false }));
  expect(last.result.players).toContainEqual(expect.objectContaining({ name: 'firm777', regret: 1 }));
});

test('seats taken and lost are recorded, but not refusals, nor the leaving after the result', () => {
  const path = fresh();
  const trace = openTrace(path, { game: pair, settings, warn() {} });
  const lost = { type: 'lost', process: processOf(1), code: 'closed', reason: 'it left' };
  trace.seat({ type: 'seated', process: processOf(1) });
  trace.seat({ type: 'refused', host: 'elsewhere', code: 'secret', reason: 'no' });
  trace.progress(progress(pair, 4));
  trace.seat(lost);
  trace.finish(result(pair));
  trace.seat(lost);
  trace.close();
  expect(rows(path).filter(({ type }) => type === 'seat')).toEqual([
    { type: 'seat', iteration: 0, event: 'seated', name: 'b', players: 1, host: 'here' },
    { type: 'seat', iteration: 4, event: 'lost', name: 'b', players: 1, host: 'here', reason: 'it left' },
  ]);
});

test('a trace cut anywhere after its header opens with all its whole lines', async () => {
  const bytes = readFileSync(write(market(['é', '𝒳'])));
  const cut = fresh();
  for (let length = 0; length < bytes.length; length += 23) {
    writeFileSync(cut, bytes.subarray(0, length));
    const whole = bytes.subarray(0, length + 1).filter((byte) => byte === 10).length;
    if (whole) expect((await read(cut)).records).toHaveLength(whole);
    else await expect(read(cut)).rejects.toThrow('no whole header');
  }
});

test('a damaged line is named, and a type of record from the future is passed over', async () => {
  const path = write();
  const lines = readFileSync(path, 'utf8').split('\n');
  lines.splice(2, 0, '{"type":"seating","shown":3}', '{"type":"weather"}', 'null');
  writeFileSync(path, `\ufeff${lines.join('\r\n')}`);
  const { records, warnings } = await read(path);
  expect(records).toHaveLength(5);
  expect(warnings).toEqual([expect.stringMatching(/:3: passed over .* 1 more/)]);
});

test('a resumed run goes on after the earlier trace, even one cut mid-line; a new run replaces it', async () => {
  const path = write();
  const earlier = readFileSync(path, 'utf8').slice(0, -20);
  writeFileSync(path, earlier);
  write(pair, path, { resumed: true });
  expect(readFileSync(path, 'utf8').startsWith(earlier)).toBe(true);
  expect((await read(path)).records).toHaveLength(4 + 5);
  expect(rows(write(pair, path))).toHaveLength(5);
});

test('a file that is not a trace is neither overwritten nor read', async () => {
  const path = fresh();
  writeFileSync(path, 'players: []\n');
  expect(() => write(pair, path)).toThrow('holds something else');
  expect(readFileSync(path, 'utf8')).toBe('players: []\n');
  await expect(read(path)).rejects.toThrow('not a trace');
  await expect(read(fresh())).rejects.toThrow('cannot read the trace: there is no such file or folder');
  await expect(read(folder)).rejects.toThrow(InputError);
  expect(() => write(pair, join(folder, 'none', 'run.jsonl'))).toThrow(
    /cannot write the trace: there is no such file or folder$/,
  );
});

(existsSync('/dev/full') ? test : test.skip)('a full disk gives one warning and no error', () => {
  const warn = jest.fn();
  write(pair, '/dev/full', { warn });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('the solve goes on: the disk is full')]]);
});

test('version 1 opens, and a newer version is refused', async () => {
  const fixture = join(__dirname, '../fixtures/version1.jsonl');
  const { records, warnings } = await read(fixture);
  expect(warnings).toEqual([]);
  expect(new Set(records.map(({ type }) => type))).toEqual(
    new Set(['header', 'seat', 'iteration', 'seating', 'result']),
  );
  expect(records.find(({ type }) => type === 'iteration').compromise).toEqual(Array(3).fill(expect.any(Number)));
  const newer = fresh();
  writeFileSync(newer, readFileSync(fixture, 'utf8').replace('"version":1', '"version":2'));
  await expect(read(newer)).rejects.toThrow('has version 2, and this kyfan reads version 1');
});
