import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratch } from './scratch';

const { run, path, read, write } = scratch({ examples: true });

test('three player processes solve the river basin, and a pipe gets the tables and nothing else', () => {
  const { status, stdout, stderr } = run('solve river-basin.yaml');
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/: solved\n.*mill +x +21\.1448 .*tannery +x +16\.0279 .*refinery +x +2\.72596 /s);
  expect(stdout).toMatch(/station1 +0\.57436\n.*certificate.*\d rounds.*B, 3 player processes\n$/s);
  expect(stdout).not.toContain('\x1b');
});

test.each(['cournot.yaml --method algorithm1 --processes 2', 'penalty-kick.csv'])(
  'every iterate of %s is the same with --in-process',
  (game) => {
    const [apart, together] = ['', ' --in-process'].map((flag) => {
      const { seconds, processes, ...result } = JSON.parse(run(`solve ${game} --json --trace t.jsonl${flag}`).stdout);
      expect([seconds > 0, processes]).toEqual([true, flag ? 0 : 2]);
      const lines = read('t.jsonl').match(/^\{"type":"iteration".*/gm);
      return { result, iterates: lines.map((line) => ({ ...JSON.parse(line), seconds: 0 })) };
    });
    expect(apart.result.status).toBe('solved');
    expect(apart.iterates.length).toBeGreaterThan(3);
    expect(together).toEqual(apart);
  },
);

test('an unsolved run exits with 3 and saves its best point, from which --start goes on', () => {
  const solve = (flags) => run(`solve river-basin.yaml --in-process --method algorithm1 --json ${flags}`);
  const cut = solve('--max-rounds 60 --out best.csv');
  expect([cut.status, JSON.parse(cut.stdout).status]).toEqual([3, 'round-limit']);
  expect(cut.stderr).toContain('--max-rounds');
  const [warm, cold] = ['--start best.csv', '--gamma 1,1.5'].map((flags) =>
    JSON.parse(solve(`${flags} --max-rounds 4`).stdout),
  );
  expect(warm.residual).toBeLessThan(cold.residual / 10);
});

test('--set changes a parameter, and --out saves what --json prints', () => {
  const result = JSON.parse(run('solve cournot.yaml --in-process --set cap=1e6 --json --out free.json').stdout);
  expect(result.prices).toEqual({ emissions: 0 });
  expect(JSON.parse(read('free.json'))).toEqual(result);
});

test.each([
  ['penalty-kick.csv --out ./penalty-kick.csv', 'penalty-kick.csv'],
  ['cournot.yaml --out cournot-firms.csv', 'cournot-firms.csv'],
  // On Windows only an administrator may make a symbolic link.
  ...(process.platform === 'win32' ? [] : [['cournot.yaml --out link.csv', 'cournot-firms.csv']]),
])('solve %s is refused, and leaves %s whole', (line, file) => {
  if (line.includes('link')) symlinkSync(path(file), path('link.csv'));
  const before = read(file);
  expect(run(`solve ${line}`)).toMatchObject({ status: 2, stderr: expect.stringContaining('game is read from') });
  expect(read(file)).toBe(before);
});

test('--out may replace the result that the run starts from', () => {
  write('again.json', '{ "players": [{ "name": "mill", "strategy": { "x": 20 } }] }');
  expect(run('solve river-basin.yaml --in-process --start again.json --out again.json').status).toBe(0);
  expect(JSON.parse(read('again.json')).status).toBe('solved');
});

test.each(['empty.yaml', 'river-basin.yaml --start alien.json'])('solve %s leaves an earlier trace whole', (line) => {
  write('empty.yaml', 'players: [{ name: a, variables: { x: { min: 2 } }, cost: x^2 }]\nshared: { lid: x <= 1 }');
  write('alien.json', '{ "players": [{ "name": "nobody", "strategy": { "x": 1 } }] }');
  run('solve geometry.yaml --in-process --trace kept.jsonl');
  const before = read('kept.jsonl');
  expect(run(`solve ${line} --in-process --trace kept.jsonl`).status).toBe(2);
  expect(read('kept.jsonl')).toBe(before);
});

test('a setting that the method lacks gets a warning', () => {
  const { status, stderr } = run('solve river-basin.yaml --in-process --lookahead 1 --gamma 1');
  expect([status, stderr]).toEqual([0, 'warning: --lookahead has no effect on the method accelerated\n']);
});

test('a mistake in a file is shown with its line and a caret, and exits with 2', () => {
  write('typo.yaml', 'players:\n  - name: a\n    variables: { size: { min: 0 } }\n    cost: 2*sise\n');
  const { status, stdout, stderr } = run('solve typo.yaml');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: typo.yaml:4:13: .*"sise".*\n {2}4 \| {5}cost: 2\*sise\n {4}\| {13}\^\n$/);
});

test.each([
  ['--metod x', /Did you mean --method/],
  ['--method newton', /must be one of accelerated/],
  ['--tol 1,5', /--tol.*must be a number/],
  ['--gamma 1,2', /0 < γ < 2/],
  ['--max-rounds 0', /^error: --max-rounds cannot be 0/],
  ['--time-limit -1', /^error: --time-limit cannot be -1/],
  ['--set cap', /NAME=VALUE/],
  ['--processes 0', /at least 1/],
  ['--out result.txt', /\.json or \.csv/],
  ['--out same.json --trace ./same.json', /--out writes this file/],
  ['--trace same --checkpoint same', /--trace writes this file/],
  ['--in-process --silence 0', /silence is for player processes/],
  ['--checkpoint --resume', /give a value before it/],
  ['--checkpoint nowhere/saved', /folder does not exist/],
  ['--start river-basin', /did you mean "river-basin.yaml"/],
  ['--resume', /needs --checkpoint/],
  ['--checkpoint cournot.yaml', /exists already/],
  ['--dashboard-listen 127.0.0.1:99999', /HOST:PORT/],
])('solve %s is refused with 2', (flags, message) => {
  const { status, stdout, stderr } = run(`solve river-basin.yaml ${flags}`);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

describe('a result that is larger than a pipe holds', () => {
  const FIRMS = 3000;
  const start = () => {
    write(
      'firms.csv',
      `name,c\n${Array.from({ length: FIRMS }, (_, k) => `${'firm'.repeat(20)}${k},${k}\n`).join('')}`,
    );
    write('many.yaml', 'players: [{ from: firms.csv, variables: { q: {} }, cost: (q - c)^2 }]');
    const args = ['solve', path('many.yaml'), '--in-process', '--json'];
    return spawn(process.execPath, [require.resolve('#dist/kyfan.js'), ...args]);
  };

  test('reaches a slow reader whole', async () => {
    const { stdout } = start();
    await once(stdout, 'readable');
    await sleep(200);
    expect(JSON.parse(await text(stdout)).players).toHaveLength(FIRMS);
  });

  test('is dropped without complaint when the reader leaves', async () => {
    const child = start();
    child.stdout.destroy();
    expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
  });
});
