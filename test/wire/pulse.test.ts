import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readPlayerFile } from '@kyfan/formats';
import { runPlayer } from '@kyfan/player';
import { killAll, kyfan, splitExample } from '../../tools/faults/command';

let folder, split;
beforeAll(() => (split = splitExample('river-basin.yaml', (folder = mkdtempSync(join(tmpdir(), 'kyfan-'))))));
afterEach(() => killAll());
afterAll(() => rmSync(folder, { recursive: true }));

test('a player that computes for much longer than the silence is not dropped', async () => {
  const flags = ['--listen', '127.0.0.1:0', '--silence', '2', '--grace', '0'];
  const coordinator = kyfan('coordinator', split.coordinator, ...flags);
  const [mill, ...others] = split.players.map((file) => readPlayerFile(file));
  let pause = 5000;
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
