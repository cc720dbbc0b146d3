/** Release 0.1.0 itself, built from the history, on the other end of the wire. */
import { execSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Command, KYFAN } from '../../tools/faults/command';
import { scratch } from '../scratch';
import { ROOT, expectRiverBasin } from './cluster';

const { path, node, write } = scratch();
const RELEASED = [process.execPath, path('dist/kyfan.js')];

beforeAll(() => {
  execSync('git archive cab872b | tar -x -C "$TO"', { cwd: ROOT, env: { ...process.env, TO: path('.') } });
  // Its build must use the packages that are here, and install none into them.
  symlinkSync(join(ROOT, 'node_modules'), path('node_modules'));
  write('tools/setup.mjs', 'export function setUp() {}');
  expect(node('tools/build.mjs').status).toBe(0);
  expect(node('dist/kyfan.js', 'split', 'examples/river-basin.yaml', '--out', 'run').status).toBe(0);
});

test.each([
  ["its players play at today's coordinator", KYFAN, RELEASED],
  ["today's players play at its coordinator", RELEASED, KYFAN],
])('%s', async (_, coordinating, playing) => {
  const coordinator = new Command([...coordinating, 'coordinator', path('run/coordinator.yaml'), '--json']);
  const player = new Command([...playing, 'player', path('run/players'), '--connect', await coordinator.url()]);
  expectRiverBasin(JSON.parse(await coordinator.output()));
  expect(await player.output()).toContain('21.1448');
});
