import { dirname, join } from 'node:path';
import { namePlayers, type Coordinator, type CoordinatorOptions } from '@kyfan/coordinator';
import { readCoordinatorFile } from '@kyfan/formats';
import { InputError, type PublicGame, type Result, type SeatEvent } from '@kyfan/game';
import { coordinateRead, type RunPlan } from '@kyfan/library';
import { readFile } from '../files';
import type { Address } from '../flags';
import { isLive } from '../terminal/style';
import { say, showStatus, warn } from '../terminal/status-line';
import { shellPath, shellWord } from '../terminal/text';
import { runAndReport, saySeat, type RunFlags } from './running';

interface CoordinatorFlags extends RunFlags {
  listen?: Address;
  cert?: string;
  key?: string;
  wait?: number;
}

/** Seats that are taken together are reported on together. */
const SETTLE_MILLISECONDS = 200;

function tlsOf({ cert, key }: CoordinatorFlags): CoordinatorOptions['tls'] {
  if (cert !== undefined && key !== undefined) return { cert: readFile(cert), key: readFile(key) };
  if (cert !== undefined || key !== undefined) throw new InputError('give both --cert and --key, or neither');
}

/** A terminal keeps this on its last line. A log gets a line each time. */
function showMissing(game: PublicGame, table: Coordinator): void {
  const { missing } = table.seating();
  if (missing.length) (isLive(process.stderr) ? showStatus : say)(`Waiting for ${namePlayers(game, missing)}`);
}

export async function coordinator(file: string, flags: CoordinatorFlags): Promise<void> {
  const tls = tlsOf(flags);
  await runAndReport(file, flags, (plan) => coordinate(file, flags, tls, plan), { host: flags.listen?.host, tls });
}

async function coordinate(
  file: string,
  { listen, wait, grace, silence }: CoordinatorFlags,
  tls: CoordinatorOptions['tls'],
  plan: RunPlan,
): Promise<Result> {
  const read = readCoordinatorFile(file);
  const { game } = read;
  let table: Coordinator;
  let timer: NodeJS.Timeout | undefined;

  const onOpen = (opened: Coordinator): void => {
    table = opened;
    if (table.warning) warn(table.warning);
    say(`Listening on ${table.url}`);
    say("Join with a player's own file, or with the folder for all of them:");
    const authority = tls ? "  # and --ca FILE, unless the certificate's authority is a public one" : '';
    say(`  kyfan player ${shellPath(join(dirname(file), 'players'))} --connect ${shellWord(table.url)}${authority}`);
    showMissing(game, table);
    table.seated().then(
      () => showStatus('First iteration'),
      () => {},
    );
  };
  const onSeat = (event: SeatEvent): void => {
    saySeat(game, event);
    if (event.type === 'refused') return;
    timer ??= setTimeout(() => {
      timer = undefined;
      showMissing(game, table);
    }, SETTLE_MILLISECONDS);
  };
  return coordinateRead(read, { ...plan, ...listen, tls, wait, grace, silence, onOpen, onSeat }).finally(() =>
    clearTimeout(timer),
  );
}
