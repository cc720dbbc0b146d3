import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { runStudy } from './study';

let folder, out;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'kyfan-study-'));
  out = join(folder, 'out');
});
afterEach(() => rmSync(folder, { recursive: true }));

const written = (name) => readFileSync(join(out, name), 'utf8');
const method = ['accelerated'];

function duopoly(name = 'duopoly', file = 'game.json') {
  const firm = (name) => ({ name, variables: { q: { min: 0 } }, cost: 'q*(Q - 10)' });
  const game = { name, parameters: { cap: 4 }, aggregates: { Q: 'sum(q)' }, players: [firm('a'), firm('b')] };
  writeFileSync(join(folder, file), JSON.stringify({ ...game, shared: { limit: 'sum(q) <= cap' } }));
  return join(folder, file);
}

test('runs each game over the grid, and the files agree with the table', async () => {
  const vary = { method: ['accelerated', 'algorithm1'], latency: [0, 50_000] };
  const { rows, table } = await runStudy([duopoly(), 'examples/river-basin.yaml'], { vary, out });
  expect(rows.map(({ status }) => status)).toEqual(Array(8).fill('solved'));
  expect(table.header).toEqual([
    'run',
    'game',
    'method',
    'latency',
    'status',
    'rounds',
    'bytes',
    'seconds',
    'residual',
  ]);
  expect(rows[2].rounds).toBe(rows[0].rounds);
  expect(Math.round(rows[2].seconds / 100)).toBe(rows[2].rounds - 1);
  expect(parse(written('study.csv'), { columns: true, cast: true, bom: true })).toEqual(
    rows.map((row) => ({ ...row, message: '' })),
  );
  const curves = parse(written('curves.csv'), { columns: true, cast: true, bom: true });
  expect(rows.map(({ run }) => curves.findLast((c) => c.run === run).residual)).toEqual(rows.map((r) => r.residual));

  const page = written('report.html');
  const saved = [...page.matchAll(/download="(.*?)" href="data:image\/svg\+xml;base64,(.*?)"/g)];
  expect(saved.map(([, name]) => name)).toEqual(['rounds.svg', 'bytes.svg', 'seconds.svg']);
  for (const [, name, data] of saved) expect(Buffer.from(data, 'base64').toString()).toBe(written(name));
  expect(page).not.toMatch(/<script|src=|href="(?!data:)/);
});

test('a run that is refused or unsolved is a row', async () => {
  const vary = { method: ['algorithm1'], gamma: [2.5, 1], maxRounds: [5, 20_000] };
  const { rows, table } = await runStudy([duopoly()], { vary, parameters: { cap: [-1, 4] }, out });
  expect(rows.map(({ status }) => status)).toEqual([...Array(6).fill('refused'), 'round-limit', 'solved']);
  expect(table.notes[0]).toMatch(/^Runs 1, 2, 5, 6: gamma cannot be 2.5/);
  expect(rows[3]).toMatchObject({ 'parameter:cap': -1, rounds: null, message: expect.stringContaining('limit') });
});

test('a mistake that every run shares is refused, and nothing is written', async () => {
  await expect(runStudy([duopoly()], { vary: { gamma: [3] }, out })).rejects.toThrow('gamma cannot be 3');
  await expect(runStudy([duopoly()], { parameters: { cup: [1] }, out })).rejects.toThrow('cup');
  await expect(runStudy([duopoly(), join(folder, 'none.yaml')], { out })).rejects.toThrow('none.yaml');
  await expect(runStudy([duopoly()], { processes: 0, out })).rejects.toThrow('processes cannot be 0');
  expect(readdirSync(out)).toEqual([]);
  await expect(runStudy([duopoly()], { out: duopoly() })).rejects.toThrow('cannot be written');
});

test('does not write over a game', async () => {
  writeFileSync(join(folder, 'study.csv'), '1,-1\n-1,1\n');
  await expect(runStudy([join(folder, 'study.csv')], { out: folder })).rejects.toThrow('would overwrite');
});

test('names stay text', async () => {
  const name = '=1+1"<b>&\u001b[2J\uffff';
  const { table } = await runStudy([duopoly(name), 'examples/river-basin.yaml'], { vary: { method }, out });
  for (const text of [written('report.html'), written('rounds.svg')]) {
    expect(text).toContain('=1+1&#34;&#60;b&#62;&#38;\\u001b[2J\ufffd');
    expect(text).not.toContain('<b>');
  }
  expect(parse(written('study.csv'), { columns: true, bom: true })[0].game).toMatch(/^'=1\+1/);
  expect(table.rows[0][1]).not.toContain('\u001b');
});

test('games of one name are told apart by their files', async () => {
  const { rows } = await runStudy([duopoly('x', 'a.json'), duopoly('x', 'b.json')], { vary: { method }, out });
  expect(rows.map(({ game }) => game)).toEqual(['a.json', 'b.json']);
});

test('an interrupted study reports on its runs so far', async () => {
  const stop = new AbortController();
  const onRun = (line) => line.startsWith('run 2 of ') && stop.abort();
  const { rows, interrupted } = await runStudy([duopoly()], { signal: stop.signal, onRun, out });
  expect([interrupted, ...rows.map(({ status }) => status)]).toEqual([true, 'solved', 'interrupted']);
  expect(written('report.html')).toContain('The study was interrupted');
});

test('real processes take the rounds that the virtual clock does', async () => {
  const options = { vary: { method, latency: [1] }, out };
  const [virtual, real] = [
    await runStudy([duopoly()], options),
    await runStudy([duopoly()], { ...options, real: true }),
  ];
  expect(real.rows[0]).toMatchObject({ status: 'solved', rounds: virtual.rows[0].rounds });
  expect(written('report.html')).toContain('real processes');
});
