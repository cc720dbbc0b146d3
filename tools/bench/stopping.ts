import { setTimeout as sleep } from 'node:timers/promises';
import { kyfan } from '../faults/command';
import { writeModel } from '../models';
import { printTable, type Benchmark } from './harness';

const GAMES = ['charging', 'power-market', 'traffic'] as const;
/** Seconds after the start: in the reading, in the set-up and in the rounds. */
const MOMENTS = [0.3, 0.7, 1.2, 2, 4];
/** A tolerance that is out of reach keeps the run going, and its best point from earning a longer certificate. */
const ENDLESS = ['--json', '--tol', '1e-15', '--method', 'extragradient'];

/** The seconds from the moment at which the run must stop to the end of the command. */
async function overshoot(args: string[], by: 'signal' | 'limit', moment: number): Promise<number> {
  const due = performance.now() + 1000 * moment;
  const command = kyfan('solve', ...args, ...ENDLESS, ...(by === 'limit' ? ['--time-limit', String(moment)] : []));
  const code = await (by === 'limit' ? command.ended : sleep(1000 * moment).then(() => command.kill('SIGTERM')));
  const seconds = (performance.now() - due) / 1000;
  // A signal that comes while Node is still starting ends the process at once, before there is anything to print.
  if (by === 'signal' && code === null && !command.stdout && moment === MOMENTS[0]) return seconds;
  const status = command.stdout && JSON.parse(command.stdout).status;
  if (status !== (by === 'limit' ? 'time-limit' : 'interrupted')) {
    throw new Error(`${args[0]} ended with ${code} as "${status}": ${command.stderr}`);
  }
  return seconds;
}

export const stopping: Benchmark = async ({ folder, seed, quick }) => {
  const moments = quick ? MOMENTS.slice(3, 4) : MOMENTS;
  const rows: [string, string, number, number][] = [];
  for (const name of quick ? GAMES.slice(0, 1) : GAMES) {
    const file = writeModel(name, folder, 'large', seed);
    for (const flags of [[], ['--in-process']]) {
      const worst = { signal: 0, limit: 0 };
      for (const by of ['signal', 'limit'] as const) {
        for (const moment of moments) worst[by] = Math.max(worst[by], await overshoot([file, ...flags], by, moment));
      }
      rows.push([name, flags.length ? 'in-process' : 'WebSockets', worst.signal, worst.limit]);
    }
  }
  printTable(['game', 'players', 'most seconds after SIGTERM', 'most seconds after --time-limit'], rows);
  const ours = Math.max(...rows.flatMap(([, , ...seconds]) => seconds));
  return [{ what: 'the slowest stop', unit: 's', ours, baseline: 1, against: 'the promise', target: { atMost: 1 } }];
};
