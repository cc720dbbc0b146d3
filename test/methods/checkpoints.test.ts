import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { METHOD_NAMES } from '@kyfan/methods';
import { scratch } from '../scratch';
import { near, profileOf } from './run';

const { path, run } = scratch();

beforeAll(() => cpSync(join(__dirname, 'checkpoints-1'), path('.'), { recursive: true }));

// These files stand for users' own, so they are never written again. A change to a method's state has to migrate them.
test.each(METHOD_NAMES)('a checkpoint of format 1, from the middle of a run of %s, is resumed to the end', (method) => {
  const { stdout } = run(
    `solve river-basin.yaml --checkpoint ${method}.checkpoint --resume --max-rounds 9999 --in-process --json`,
  );
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ status: 'solved', method });
  expect(profileOf(result)).toEqual(near([21.144796, 16.027853, 2.725963], 4));
});
