import { join } from 'node:path';
import { Command, kyfan } from '../../tools/faults/command';
import { ROOT, expectRiverBasin, splitRiverBasin } from './cluster';

test.each([[], ['--method', 'algorithm2', '--coupling', 'exact']].map((flags) => [flags]))(
  'the Python player takes its part in a solve with the flags %j',
  async (flags) => {
    const { coordinator: file, players } = splitRiverBasin();
    const [mill, refinery, tannery] = players;
    const coordinator = kyfan('coordinator', file, '--listen', '127.0.0.1:0', '--json', ...flags);
    const url = await coordinator.url();
    kyfan('player', mill, refinery, '--connect', url);
    const python = new Command([join(ROOT, 'examples/python/tannery.py'), tannery, url]);
    expect(await python.output()).toContain('solved: tannery plays x = 16.0278');
    expectRiverBasin(JSON.parse(await coordinator.output()));
  },
);

test("the Python player is told that it has another's secret", async () => {
  const { coordinator, players } = splitRiverBasin();
  const url = await kyfan('coordinator', coordinator, '--listen', '127.0.0.1:0').url();
  const python = new Command([join(ROOT, 'examples/python/tannery.py'), players[0], url]);
  await expect(python.output()).rejects.toThrow('bad-secret');
});
