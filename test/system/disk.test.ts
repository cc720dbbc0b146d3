import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { kyfan } from '../../tools/faults/command';
import { afterTest, expectRiverBasin, run, splitRiverBasin } from './cluster';

test('a full disk is reported, and the last good checkpoint is kept and can be resumed', async () => {
  const { folder, coordinator, players } = splitRiverBasin();
  const disk = join(folder, 'disk');
  mkdirSync(disk);
  run('mount', '-t', 'tmpfs', '-o', 'size=256k', 'tmpfs', disk);
  afterTest(() => run('umount', disk));
  const [checkpoint, filler] = [join(disk, 'checkpoint'), join(disk, 'filler')];
  const solve = async (...flags) => {
    const command = kyfan(
      'coordinator',
      coordinator,
      '--listen',
      '127.0.0.1:0',
      '--json',
      '--checkpoint',
      checkpoint,
      ...flags,
    );
    kyfan('player', ...players, '--connect', await command.url());
    return command;
  };

  expect(await (await solve('--method', 'algorithm1', '--max-rounds', '6')).ended).toBe(3);
  const good = readFileSync(checkpoint);
  expect(() => writeFileSync(filler, Buffer.alloc(2 ** 20))).toThrow('ENOSPC');

  const starved = await solve('--resume', '--max-rounds', '1000', '--checkpoint-every', '0.01', '--latency', '500');
  await starved.says(/cannot write the checkpoint .*the disk is full/);
  expect(await starved.kill('SIGTERM')).toBe(130);
  expect(readdirSync(disk).sort()).toEqual(['checkpoint', 'filler']);
  expect(readFileSync(checkpoint).equals(good)).toBe(true);

  rmSync(filler);
  expectRiverBasin(JSON.parse(await (await solve('--resume', '--max-rounds', '1000')).output()));
});
