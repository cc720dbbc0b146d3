/** Runs that would take many minutes. Each test passes by ending at all; tools/bench measures how soon. */
import { existsSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { readGame } from '@kyfan/formats';
import { Cancelled, cancelWhen } from '@kyfan/numerics';
import { launchPlayers } from '../packages/library/src/launch';
import { solve } from '../packages/library/src/public';
import { Command, KYFAN, killAll } from '../tools/faults/command';
import { scratch } from './scratch';

const { path, run, write } = scratch({ examples: true });
const FIRMS = 4000;
const SLOW = { NODE_OPTIONS: `--require ${JSON.stringify(path('slow.js'))}` };

beforeAll(() => {
  write('firms.csv', `name\n${Array.from({ length: FIRMS }, (_, k) => `f${k}\n`).join('')}`);
  write('slow.yaml', 'players: [{ from: firms.csv, variables: { q: { start: 7 } }, cost: exp(q) - 2*q }]');
  // Under this, a firm takes at least 20 ms to answer at its start.
  write(
    'slow.js',
    `const { exp } = Math;
    Math.exp = (x) => {
      if (x === 7) require('node:fs').writeFileSync(${JSON.stringify(path('busy'))}, '');
      if (x === 7) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      return exp(x);
    };`,
  );
});
beforeEach(() => rmSync(path('busy'), { force: true }));
afterEach(() => killAll());

const slowly = (...args) => new Command([...KYFAN, ...args], SLOW);
async function untilBusy() {
  while (!existsSync(path('busy'))) await sleep(20);
}

describe.each(['--in-process', '--processes=1'])("in the players' subproblems, with %s", (flag) => {
  test('the time limit ends the run with its best point', async () => {
    const command = slowly('solve', path('slow.yaml'), flag, '--json', '--time-limit', '2');
    expect(await command.ended).toBe(3);
    expect(JSON.parse(command.stdout)).toMatchObject({ status: 'time-limit', players: { length: FIRMS } });
  });

  test('so does SIGTERM (POSIX)', async () => {
    const command = slowly('solve', path('slow.yaml'), flag, '--json');
    await untilBusy();
    expect(await command.kill('SIGTERM')).toBe(130);
    expect(JSON.parse(command.stdout)).toMatchObject({ status: 'interrupted', players: { length: FIRMS } });
  });
});

test('a player process drops an abandoned round, and answers the next', async () => {
  const environment = jest.replaceProperty(process, 'env', { ...process.env, ...SLOW });
  const players = await launchPlayers(readGame(path('slow.yaml')), { processes: 1, restarts: 0 });
  environment.restore();
  const askAt = (q) =>
    players.ask({ kind: 'predict', profile: new Float64Array(FIRMS).fill(q), rho: new Float64Array(FIRMS).fill(1) });
  try {
    const endless = askAt(7);
    await untilBusy();
    const before = cancelWhen(() => true);
    await expect(endless.finally(() => cancelWhen(before))).rejects.toThrow(Cancelled);
    expect((await askAt(0)).marginal[FIRMS - 1]).toBe(-1);
  } finally {
    await players.close();
  }
});

test('the time limit ends a wait for players, unless --wait has a limit for that', async () => {
  run('split river-basin.yaml --out apart');
  const statuses = ['--time-limit=0.1', '--time-limit=0.1 --wait=1.5'].map(async (flags) => {
    const command = new Command([
      ...KYFAN,
      'coordinator',
      path('apart/coordinator.yaml'),
      '--json',
      ...flags.split(' '),
    ]);
    return [await command.ended, JSON.parse(command.stdout).status];
  });
  expect(await Promise.all(statuses)).toEqual([
    [3, 'time-limit'],
    [4, 'broken'],
  ]);
});

test('runs that share a process each keep to their own deadline', async () => {
  const cost = ({ q }) => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    return (q - 1) ** 2;
  };
  const game = (count) => ({
    players: Array.from({ length: count }, (_, k) => ({
      name: `f${k}`,
      variables: { q: {} },
      cost: { value: cost, reads: [] },
    })),
  });
  const results = await Promise.all([
    solve(game(20), { inProcess: true }),
    solve(game(FIRMS), { inProcess: true, timeLimit: 0.1 }),
  ]);
  expect(results.map(({ status }) => status)).toEqual(['solved', 'time-limit']);
});
