import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readPlayerFile, type TableOptions } from '@kyfan/formats';
import { counted, fileFault, InputError, shareOf } from '@kyfan/game';
import { rankOf, runPlayer, type Rank } from '@kyfan/player';
import { catchSignals, exitCodeOf } from '../exit';
import { readFile } from '../files';
import type { Address } from '../flags';
import { outcomeReport } from '../terminal/report';
import { say } from '../terminal/status-line';
import { styleFor } from '../terminal/style';
import { jsonLine } from '../terminal/text';
import { tableOptions } from './reading';

interface PlayerFlags extends Partial<Rank>, TableOptions {
  cost?: string;
  connect: string;
  ca?: string;
  listen?: Address;
  wait?: number;
  json?: boolean;
}

/** A folder's files, in an order that is the same on every machine. Undefined for what is no folder. */
function filesIn(path: string): string[] | undefined {
  let names: string[];
  try {
    if (!statSync(path).isDirectory()) return undefined;
    names = readdirSync(path).filter((name) => /^[^.].*\.yaml$/.test(name));
  } catch (error) {
    throw new InputError(`cannot read it: ${fileFault(error)}`, { file: path });
  }
  if (!names.length) throw new InputError("this folder holds no player's file", { file: path });
  return names.sort().map((name) => join(path, name));
}

/** Every file that is named, and this process's share of those in the folders. */
function filesOf(paths: string[], flags: PlayerFlags): string[] {
  const contents = paths.map(filesIn);
  const pool = contents.flatMap((files) => files ?? []);
  const { rank, size } = rankOf(flags, process.env);
  if (!pool.length && flags.rank !== undefined)
    throw new InputError('--rank and --size share out a folder, and none is given');
  return [...paths.filter((_, k) => !contents[k]), ...shareOf(pool.length, rank, size).map((k) => pool[k])];
}

export async function player(paths: string[], flags: PlayerFlags): Promise<void> {
  const files = filesOf(paths, flags);
  if (flags.cost !== undefined && files.length > 1)
    throw new InputError(`--cost is for one seat, and there are ${files.length} here`);
  const seats = files.map((file) => readPlayerFile(file, { costFile: flags.cost }, tableOptions(flags)));
  if (!seats.length) return say('There are more processes than players, and this one has none to seat.');
  const who = seats.length === 1 ? seats[0].seat.player.name : counted(seats.length, 'player');
  const outcome = await runPlayer(seats, {
    url: flags.connect,
    ca: flags.ca === undefined ? undefined : readFile(flags.ca),
    listen: flags.listen,
    wait: flags.wait,
    signal: catchSignals(),
    onEvent: (event) => say(event.type === 'seated' ? `Seated ${who}` : `Waiting for the coordinator: ${event.reason}`),
  });
  process.stdout.write(flags.json ? jsonLine(outcome) : outcomeReport(who, outcome, styleFor(process.stdout)));
  process.exitCode = exitCodeOf(outcome.status);
}
