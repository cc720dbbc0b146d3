import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../scratch';
import { near, profileOf } from './run';

const { path, run } = scratch();

const stored = (format) =>
  readdirSync(join(__dirname, `checkpoints-${format}`)).flatMap((name) => name.match(/.*(?=\.checkpoint)/) ?? []);

/** These files stand for users' own, so they are never written again. */
function resume(format, method) {
  cpSync(join(__dirname, 'checkpoints-1/river-basin.yaml'), path('river-basin.yaml'));
  cpSync(join(__dirname, `checkpoints-${format}/${method}.checkpoint`), path('run.checkpoint'));
  const { stdout, stderr } = run(
    'solve river-basin.yaml --checkpoint run.checkpoint --resume --max-rounds 9999 --in-process --json',
  );
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ status: 'solved', method });
  expect(profileOf(result)).toEqual(near([21.144796, 16.027853, 2.725963], 4));
  const [header, line] = readFileSync(path('run.checkpoint'), 'latin1').split('\n');
  expect(header).toMatch(/^kyfan-checkpoint 2 /);
  expect(JSON.parse(line)).toMatchObject({ settings: { method }, iterations: result.iterations - 1 });
  return stderr;
}

test.each(stored(1))('a checkpoint of format 1, from the middle of a run of %s, goes on from its points', (method) => {
  expect(resume(1, method)).toContain('goes on from its strategies and prices');
});

// If one fails after a change to a method's state, raise MEMORY_REVISION.
test.each(stored(2))('a checkpoint of format 2, from the middle of a run of %s, is resumed to the end', (method) => {
  resume(2, method);
});
