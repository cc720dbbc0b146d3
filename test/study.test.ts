import { kyfan } from '../tools/faults/command';
import { scratch } from './scratch';

const { run, path, read, write } = scratch({ examples: true });

test('runs on several cores give the rows of runs in turn, and a process that dies costs one run', () => {
  write('fatal.mjs', 'export const step = () => process.exit(7);');
  write('damped.mjs', 'export const rho = 1; export const step = (here) => here.prediction;');
  const rowsOf = (flags) => {
    const { stdout } = run(
      `study river-basin.yaml --json --quorum 0.5 --jitter 20 --seed 1..2 --max-rounds 40 ${flags}`,
    );
    return JSON.parse(stdout).map((row) => ({ ...row, run: 0, seconds: 0 }));
  };
  const together = rowsOf('--jobs 2 --method ./fatal.mjs,asynchronous,./damped.mjs');
  const failed = together.filter(({ status }) => status === 'failed');
  expect(failed.map(({ message }) => message)).toEqual(Array(2).fill(expect.stringContaining('code 7')));
  const inTurn = rowsOf('--jobs 1 --method asynchronous,./damped.mjs');
  expect(together.filter((row) => !failed.includes(row))).toEqual(inTurn);
  expect(inTurn[0]['staleness.most']).toBeGreaterThan(0);
});

test('an interrupted study ends its processes, even a stuck one, and writes the runs so far', async () => {
  write('stuck.mjs', "export function step() { console.error('stuck in ' + process.pid + '.'); for (;;); }");
  const flags = ['--jobs', '2', '--method', `${path('stuck.mjs')},accelerated`, '--out', path('cut')];
  const study = kyfan('study', path('river-basin.yaml'), ...flags);
  const pid = Number(/\d+/.exec(await study.says(/stuck in \d+\./)));
  expect(await study.kill('SIGINT')).toBe(130);
  expect(read('cut/study.csv')).toMatch(/stuck\.mjs,20000,interrupted/);
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
});
