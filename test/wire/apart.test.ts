import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readPlayerFile } from '@kyfan/formats';
import { runPlayer } from '@kyfan/player';
import { killAll, kyfan, splitExample } from '../../tools/faults/command';
import { until } from './peers';
import { alive, childrenOf } from './processes';

const GAME = join(__dirname, '../../examples/river-basin.yaml');
let folder, split;
beforeAll(() => (split = splitExample('river-basin.yaml', (folder = mkdtempSync(join(tmpdir(), 'kyfan-'))))));
afterEach(() => killAll());
afterAll(() => rmSync(folder, { recursive: true }));

test('a player that computes for several times the silence is not dropped', async () => {
  const flags = ['--listen', '127.0.0.1:0', '--silence', '1', '--grace', '0'];
  const coordinator = kyfan('coordinator', split.coordinator, ...flags);
  const [mill, ...others] = split.players.map((file) => readPlayerFile(file));
  let pause = 3000;
  const value = ([x], [rest]) => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    pause = 0;
    return (0.1 + 0.01 * x) * x - (3 - 0.01 * (rest + x)) * x;
  };
  const cost = { kind: 'function', value, shares: (own, out) => out.set(own) };
  const seats = [{ ...mill, seat: { ...mill.seat, cost } }, ...others];
  const { status, players } = await runPlayer(seats, { url: await coordinator.url() });
  expect([status, pause, await coordinator.ended]).toEqual(['solved', 0, 0]);
  expect(players[0].strategy.x).toBeCloseTo(21.1448, 4);
});

test('no process outlives SIGKILL of a local run, not even a stopped one', async () => {
  const solve = kyfan('solve', GAME, '--processes', '2', '--latency', '60000');
  // Two players and the reaper.
  await until(() => childrenOf(solve.child.pid).length === 3 && childrenOf(solve.child.pid).every(alive));
  const children = childrenOf(solve.child.pid);
  process.kill(children[0], 'SIGSTOP');
  await solve.kill();
  await until(() => !children.some(alive));
});
