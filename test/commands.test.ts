import { existsSync } from 'node:fs';
import { version } from '../package.json';
import { scratch } from './scratch';

const { run, path, read, write } = scratch();

beforeAll(() => run('example geometry'));

test('--version and --help exit with 0, and an unknown command with 2', () => {
  expect(run('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringMatching(/solve.*coordinator.*view/s) });
  expect(run('slove')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('Did you mean solve') });
});

test('example lists the games, but not their tables', () => {
  const { stdout } = run('example');
  expect(stdout).toMatch(/cournot +A Cournot market.*inspection +A firm.*penalty-kick +Penalty kick/s);
  expect(stdout).not.toContain('cournot-firms');
  expect(run('example curnot')).toMatchObject({ status: 2, stderr: expect.stringContaining('"cournot"') });
});

test('example writes a game with its table, and nothing if it would replace a changed file', () => {
  write('cournot-firms.csv', 'mine');
  expect(run('example cournot')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect([read('cournot-firms.csv'), existsSync(path('cournot.yaml'))]).toEqual(['mine', false]);
  expect(run('example cournot --force').status).toBe(0);
  expect(run('example cournot').status).toBe(0);
  expect(run('check cournot.yaml').stdout).toContain('convex (proved)');
});

test('check --at judges the approximation at a saved result', () => {
  run('solve geometry.yaml --in-process --out at.json');
  const verdict = JSON.parse(run('check geometry.yaml --at at.json --json').stdout);
  expect(verdict).toMatchObject({ class: 'convex', approximation: { class: 'convex' } });
});

test.each(['solve', 'check', 'split --out never'])('%s refuses an empty feasible set', (command) => {
  write('empty.yaml', 'players: [{ name: a, variables: { x: { min: 2 } }, cost: x^2 }]\nshared: { lid: x <= 1 }');
  expect(run(`${command} empty.yaml`)).toMatchObject({ status: 2, stderr: expect.stringContaining('lid') });
});

test('study prints a row for each run, failed ones too, and writes its report', () => {
  const { status, stdout } = run('study geometry.yaml --method algorithm1 --gamma 1,3 --latency 20');
  expect(status).toBe(0);
  expect(stdout).toMatch(/algorithm1 +1 +solved.*\n.*algorithm1 +3 +refused[^]*0 < γ < 2/);
  expect(read('study/report.html')).toContain('<svg');
});

test("study does not replace a game's table", () => {
  write('curves.csv', 'name,c\na,1\n');
  write('curved.yaml', 'players: [{ from: curves.csv, variables: { q: {} }, cost: (q - c)^2 }]');
  expect(run('study curved.yaml --out .')).toMatchObject({ status: 2, stderr: expect.stringContaining('overwrite') });
  expect(read('curves.csv')).toBe('name,c\na,1\n');
});

test('view writes a trace as a page, and only to an .html file', () => {
  run('solve geometry.yaml --in-process --trace run.jsonl');
  expect(run('view run.jsonl --out run.jsonl').status).toBe(2);
  expect(run('view run.jsonl --out run.html').status).toBe(0);
  expect(read('run.html')).toMatch(/^<!doctype html>/i);
});
