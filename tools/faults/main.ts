/** The seeded fault run: npm run faults -- [--faults 240] [--seed 1]. Every solve must end bit for bit as if undisturbed. */
import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Result } from '@kyfan/game';
import { seededRandom } from '@kyfan/numerics';
import type { Random } from '@kyfan/numerics';
import { killAll, splitExample } from './command';
import { Trial } from './trial';
import type { Job } from './trial';

/** Each takes dozens of rounds or more, which leaves room for the faults. */
const SOLVES = [
  ['polymatrix.yaml'],
  ['river-basin.yaml', '--method', 'algorithm1', '--coupling', 'exact'],
  ['penalty-kick.csv'],
  ['linear-quadratic.yaml', '--method', 'algorithm2'],
  ['isoelastic.yaml'],
  ['overtime.yaml', '--method', 'algorithm1'],
  ['shared-equality.yaml', '--method', 'extragradient'],
  ['nonlinear-constraint.yaml', '--method', 'algorithm1'],
];

const FAULTS: Record<string, (trial: Trial, random: Random) => void | Promise<void>> = {
  'SIGKILL of a player': (trial, random) => trial.killPlayer(random),
  'SIGKILL of the coordinator': (trial) => trial.killCoordinator('SIGKILL'),
  'SIGTERM of the coordinator': (trial) => trial.killCoordinator('SIGTERM'),
  'SIGSTOP of a player': (trial, random) => trial.freeze('player', random),
  'SIGSTOP of the coordinator': (trial, random) => trial.freeze('coordinator', random),
  'one connection cut': (trial, random) => trial.cut('one', random),
  'all connections cut': (trial, random) => trial.cut('all', random),
};

const FAULTS_A_SOLVE = 10;
const MOST_SECONDS_A_SOLVE = 180;

/** A fault, and how many times the players are heard before it strikes. */
interface Blow {
  fault: string;
  after: number;
}

/** Solves under these blows, one at a time, and notes in `made` those that landed. */
async function solve(job: Job, blows: Blow[], random: Random, made: string[]): Promise<Result> {
  const trial = new Trial(job);
  const { relay } = trial;
  let timer: NodeJS.Timeout | undefined;
  const hang = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`the solve hangs after: ${made.at(-1)}`)), 1000 * MOST_SECONDS_A_SOLVE);
  });
  const run = async (): Promise<Result> => {
    await trial.start();
    for (const { fault, after } of blows) {
      const due = new Promise<boolean>((resolve) => (relay.onHeard = () => relay.heard >= after && resolve(true)));
      if (!(await Promise.race([due, trial.ending().then(() => false)]))) break;
      await FAULTS[fault](trial, random);
      made.push(fault);
    }
    return trial.finish();
  };
  try {
    return await Promise.race([run(), hang]);
  } finally {
    clearTimeout(timer);
    relay.close();
    await killAll();
  }
}

/** All but the effort, which the faults add to. */
function findings(result: Result): object {
  return { ...result, rounds: 0, messages: 0, bytes: 0, seconds: 0 };
}

async function main(folder: string): Promise<void> {
  const options = { faults: { type: 'string', default: '240' }, seed: { type: 'string', default: '1' } } as const;
  const [wanted, seed] = (['faults', 'seed'] as const).map((name) => Number(parseArgs({ options }).values[name]));
  if (!Number.isInteger(wanted) || !Number.isInteger(seed)) throw new Error('--faults and --seed take whole numbers');
  const random = seededRandom(seed);
  const names = Object.keys(FAULTS);
  const made: string[] = [];
  const calmRuns: { job: Job; calm: Result }[] = [];
  let solves = 0;
  for (; made.length < wanted; solves++) {
    const which = solves % SOLVES.length;
    const [example, ...flags] = SOLVES[which];
    if (!calmRuns[which]) {
      const job = { ...splitExample(example, join(folder, String(which))), flags };
      calmRuns[which] = { job, calm: await solve(job, [], random, made) };
    }
    const { job, calm } = calmRuns[which];
    // The last rounds are spared: a process that is restarted after the end would find no one to join.
    const span = Math.floor((0.7 * calm.messages) / 2);
    const moments = Array.from({ length: FAULTS_A_SOLVE }, () => random.integer(span)).sort((a, b) => a - b);
    // Every kind comes once before any comes again.
    const kinds = names.map((name) => ({ name, turn: random.uniform() })).sort((a, b) => a.turn - b.turn);
    const blows = moments.map((after, k) => ({ after, fault: kinds[k % kinds.length].name }));
    const before = made.length;
    const result = await solve(job, blows, random, made);
    deepStrictEqual(findings(result), findings(calm));
    const effort = `${result.rounds} rounds against ${calm.rounds}`;
    console.log(`${SOLVES[which].join(' ')}: ${made.length - before} faults, ${effort}, the same bits`);
  }
  for (const name of names)
    console.log(`${String(made.filter((fault) => fault === name).length).padStart(5)}  ${name}`);
  console.log(`${made.length} faults in ${solves} solves with seed ${seed}, and each ended as its undisturbed run did`);
}

const folder = mkdtempSync(join(tmpdir(), 'kyfan-faults-'));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
process.on('exit', () => {
  void killAll();
  rmSync(folder, { recursive: true, force: true });
});
main(folder).catch((error) => {
  console.error(error);
  process.exit(1);
});
