import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../scratch';
import { near, profileOf } from './run';

const { path, run } = scratch();

beforeAll(() => cpSync(join(__dirname, 'checkpoints-1'), path('.'), { recursive: true }));

const METHODS = readdirSync(join(__dirname, 'checkpoints-1')).flatMap((name) => name.match(/.*(?=\.checkpoint)/) ?? []);

// These files stand for users' own, so they are never written again.
test.each(METHODS)('a checkpoint of format 1, from the middle of a run of %s, is resumed to the end', (method) => {
  const { stdout, stderr } = run(
    `solve river-basin.yaml --checkpoint ${method}.checkpoint --resume --max-rounds 9999 --in-process --json`,
  );
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ status: 'solved', method });
  expect(profileOf(result)).toEqual(near([21.144796, 16.027853, 2.725963], 4));
  expect(stderr).toContain('goes on from its strategies and prices');
  const [header, line] = readFileSync(path(`${method}.checkpoint`), 'latin1').split('\n');
  expect(header).toMatch(/^kyfan-checkpoint 2 /);
  expect(JSON.parse(line)).toMatchObject({ settings: { method }, iterations: result.iterations - 1 });
});
