/** Runs that would take many minutes. Each test passes by ending at all; tools/bench measures how soon. */
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { readGame } from '@kyfan/formats';
import { withDeadline } from '@kyfan/library';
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
  const value = ({ q }) => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    return (q - 1) ** 2;
  };
  const players = Array.from({ length: 300 }, (_, k) => ({
    name: `f${k}`,
    variables: { q: {} },
    cost: { value, reads: [] },
  }));
  // The first run has its turns while the second is past its deadline.
  const [patient, hasty] = await Promise.all([
    solve(path('river-basin.yaml'), { inProcess: true, onProgress: () => sleep(300) }),
    solve({ players }, { inProcess: true, timeLimit: 0.01, onProgress: () => sleep(300) }),
  ]);
  expect([patient.status, hasty.status]).toEqual(['solved', 'time-limit']);
});

test('a run that is cancelled while its game is read has no point, and says so', async () => {
  const { status, message, players } = await withDeadline('game', { signal: AbortSignal.abort() }, async () => {
    for (;;) readGame(path('slow.yaml'));
  });
  expect([status, players]).toEqual(['interrupted', []]);
  expect(message).toContain('while the game was being read');
});

test('an interrupted split says so, and leaves nothing (POSIX)', async () => {
  write('crowd.csv', `name\n${Array.from({ length: 20_000 }, (_, k) => `f${k}\n`).join('')}`);
  write('crowd.yaml', 'players: [{ from: crowd.csv, variables: { q: {} }, cost: q^2 }]');
  mkdirSync(path('out'));
  const command = new Command([...KYFAN, 'split', path('crowd.yaml'), '--out', path('out/run')]);
  while (!readdirSync(path('out')).length) await sleep(5);
  expect([await command.kill('SIGINT'), command.stderr]).toEqual([130, 'error: interrupted; nothing was written\n']);
  expect(readdirSync(path('out'), { recursive: true })).toEqual([]);
});
