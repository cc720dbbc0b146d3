import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { killAll, kyfan } from '../tools/faults/command';
import { scratch } from './scratch';
import { alive, childrenOf } from './wire/processes';

const { run, path, read } = scratch({ examples: true });
const SLOW = ['--method', 'algorithm1', '--latency', '200', '--json'];
let traces = 0;

afterEach(() => killAll());

async function until(condition) {
  while (!condition()) await sleep(20);
}

/** Starts a slow run, with a way to wait until it has iterated. */
function slowly(...args) {
  const trace = `${traces++}.jsonl`;
  const command = kyfan(...args, ...SLOW, '--trace', path(trace));
  const iterated = () => until(() => existsSync(path(trace)) && read(trace).includes('{"type":"iteration"'));
  return { command, iterated };
}

async function solving(...flags) {
  const { command, iterated } = slowly('solve', path('river-basin.yaml'), ...flags);
  await iterated();
  const children = childrenOf(command.child.pid);
  expect(children.length).toBeGreaterThanOrEqual(3);
  return { command, children };
}

test('Ctrl-C prints and saves the best point, exits with 130, and leaves no process (POSIX)', async () => {
  const { command, children } = await solving('--out', path('best.json'));
  expect(await command.kill('SIGINT')).toBe(130);
  expect(JSON.parse(command.stdout)).toMatchObject({ status: 'interrupted', players: { length: 3 } });
  expect(JSON.parse(read('best.json'))).toEqual(JSON.parse(command.stdout));
  expect(children.filter(alive)).toEqual([]);
});

test('a killed command leaves no process, not even a stopped one (POSIX)', async () => {
  const { command, children } = await solving();
  process.kill(children[0], 'SIGSTOP');
  await command.kill('SIGKILL');
  await until(() => !children.some(alive));
});

test('a killed player that may not be restarted ends the run with 4, and is named (POSIX)', async () => {
  const { command, children } = await solving('--restarts', '0');
  process.kill(children[0], 'SIGKILL');
  expect(await command.ended).toBe(4);
  expect(JSON.parse(command.stdout).status).toBe('broken');
  expect(command.stderr).toMatch(/lost (mill|tannery|refinery): .*SIGKILL/);
  expect(children.filter(alive)).toEqual([]);
});

test('a coordinator that is stopped frees its port, and resumes while its players wait (POSIX)', async () => {
  run('split river-basin.yaml --out apart');
  const args = ['coordinator', path('apart/coordinator.yaml'), '--checkpoint', path('saved')];
  const { command: first, iterated } = slowly(...args);
  const url = await first.url();
  const join = (rank) =>
    kyfan('player', path('apart/players'), '--connect', url, '--json', '--rank', rank, '--size', '2');
  const players = [join('0')];
  await first.says(/Waiting for tannery\n/);
  players.push(join('1'));
  await iterated();

  const listen = ['--listen', url.replace('ws://', '')];
  const rival = kyfan('coordinator', path('apart/coordinator.yaml'), ...listen);
  expect([await rival.ended, rival.stderr]).toEqual([4, expect.stringContaining('cannot listen')]);
  expect(await first.kill('SIGTERM')).toBe(130);
  expect(await kyfan(...args, '--resume', '--method', 'algorithm2').ended).toBe(2);

  const resumed = JSON.parse(await kyfan(...args, ...listen, '--resume', '--json').output());
  const whole = JSON.parse(run('solve river-basin.yaml --method algorithm1 --in-process --json').stdout);
  expect(resumed).toMatchObject({ status: 'solved', players: whole.players, iterations: whole.iterations });
  const outcomes = await Promise.all(players.map(async (player) => JSON.parse(await player.output()).players));
  expect(outcomes).toEqual([[whole.players[0], whole.players[2]], [whole.players[1]]]);
});

test("the dashboard stays up after the run, and Ctrl-C then exits with the run's code (POSIX)", async () => {
  const command = kyfan('solve', path('geometry.yaml'), '--in-process', '--pace', 'off');
  await command.says(/until Ctrl-C/);
  expect((await fetch(await command.says(/http:\S+/))).status).toBe(200);
  expect(await command.kill('SIGINT')).toBe(0);
  expect(command.stdout).toContain(': solved');
});
