import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check, InputError, solve } from './public';

const firm = (name, cost) => ({ name, variables: { q: { min: 0 } }, cost });
const duopoly = (north = 'q*(Q - demand)') => ({
  parameters: { demand: 12 },
  aggregates: { Q: 'sum(q)' },
  players: [firm('north', north), firm('south', 'q*(Q - demand)')],
});
const outputs = ({ players }) => players.map(({ strategy }) => Number(strategy.q.toFixed(5)));
const here = { inProcess: true, method: 'algorithm1' };

test('it solves an object, with new parameters', async () => {
  expect(outputs(await solve(duopoly(), { ...here, parameters: { demand: 30 } }))).toEqual([10, 10]);
});

test('a cost given as a function plays against a player in another process', async () => {
  const result = await solve(duopoly((v) => v.q * (v.Q - 12)));
  expect(result).toMatchObject({ status: 'solved', evidence: 'sampled' });
  expect(outputs(result)).toEqual([4, 4]);
});

test('progress comes after each iteration, and an abort resolves as interrupted', async () => {
  const stop = new AbortController();
  const seen = [];
  const onProgress = ({ iteration, profile }) => seen.push([iteration, profile.length]) === 3 && stop.abort();
  const result = await solve(duopoly(), { ...here, signal: stop.signal, onProgress });
  expect(result).toMatchObject({ status: 'interrupted', iterations: 3 });
  expect(seen).toEqual([1, 2, 3].map((iteration) => [iteration, 2]));
});

test.each([true, false])('a signal that is aborted already asks no round (in-process: %s)', async (inProcess) => {
  const result = await solve(duopoly(), { inProcess, signal: AbortSignal.abort() });
  expect(result).toMatchObject({ status: 'interrupted', iterations: 0 });
});

test("the callback's own error is what solve rejects with", async () => {
  const mine = new Error('mine');
  await expect(solve(duopoly(), { ...here, onProgress: () => Promise.reject(mine) })).rejects.toBe(mine);
});

test.each([
  [{ max_rounds: 5 }, 'did you mean "maxRounds"'],
  [{ checkpoint: 'file' }, 'no option "checkpoint"'],
  [JSON.parse('{ "__proto__": 1 }'), 'no option "__proto__"'],
  [{ network: { latancy: 5 } }, 'did you mean "latency"'],
  [{ inProcess: 'yes' }, 'must be of type boolean'],
  [{ tol: '1e-6' }, 'must be of type number, not string'],
  [{ decimal: ',' }, 'must be one of point, comma'],
  [{ signal: new AbortController() }, 'must be of type AbortSignal'],
  [{ start: { players: 'all' } }, 'not a result'],
  [null, 'must be an object'],
])('the options %j are refused', async (options, message) => {
  const error = await solve(duopoly(), options).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test('check classifies a game, also at a result', async () => {
  const at = await solve(duopoly(), here);
  expect(await check(duopoly(), { at })).toMatchObject({ class: 'convex', approximation: { class: 'convex' } });
  await expect(check(duopoly(), { method: 'algorithm1' })).rejects.toThrow('no option "method"');
});

test('a run that cannot begin leaves an earlier trace whole', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'kyfan-'));
  const trace = join(folder, 'run.jsonl');
  await solve(duopoly(), { trace });
  const earlier = readFileSync(trace, 'utf8');
  expect(earlier.match(/"event":"seated"/g)).toHaveLength(2);
  await expect(solve(duopoly(), { trace, processes: 0 })).rejects.toThrow(InputError);
  expect(readFileSync(trace, 'utf8')).toBe(earlier);
  rmSync(folder, { recursive: true });
});

test.each([
  [Promise.resolve(duopoly()), {}, 'not Promise'],
  [duopoly(), { parameters: new Map([['demand', 30]]) }, 'not Map'],
  [duopoly(), { latency: 20 }, 'write network: { latency'],
  [duopoly(), { inProcess: true, restarts: 1 }, 'restarts is for player processes'],
])('a slip of type or place is refused: %#', async (game, options, message) => {
  await expect(solve(game, options)).rejects.toThrow(message);
});
