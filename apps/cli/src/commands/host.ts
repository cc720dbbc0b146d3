import { counted } from '@kyfan/game';
import { openRoom } from '@kyfan/room';
import { catchSignals, untilInterrupted } from '../exit';
import type { Address } from '../flags';
import { say, warn } from '../terminal/status-line';
import { jsonLine, shellPath, shellWord } from '../terminal/text';
import { announcePage, isLocal } from './page';
import { readOptions, type ReadFlags } from './reading';

interface HostFlags extends ReadFlags {
  listen?: Address;
  dashboardListen?: Address;
  seats?: string;
  patience?: number;
  tol?: number;
  timeLimit?: number;
  json?: boolean;
}

export async function host(file: string, flags: HostFlags): Promise<void> {
  const { listen, dashboardListen, seats, patience, tol, timeLimit } = flags;
  let onFailure!: (error: unknown) => void;
  const failure = new Promise((_, reject) => (onFailure = reject));
  const room = await openRoom(file, {
    ...readOptions(flags),
    listen,
    dashboard: dashboardListen,
    seatFolder: seats,
    patience,
    settings: { tol, timeLimit },
    onResult: flags.json ? (result) => process.stdout.write(jsonLine(result)) : undefined,
    onFailure,
  });
  catchSignals();
  const isEverywhere = listen?.host === '0.0.0.0' || listen?.host === '::';
  if (isEverywhere || !isLocal(room.link)) {
    warn(
      'the room uses plain HTTP: anyone on this network can read the link and the strategies, take over a seat, or ' +
        'alter the page that phones load. Use it for teaching, and never with costs that must stay secret',
    );
  }
  announcePage('Dashboard, with the QR code (for you alone)', room.dashboard);
  say(`Link for the players: ${room.link}`);
  const remedy = isEverywhere ? 'join a network first' : 'add --listen 0.0.0.0:7400';
  if (isLocal(room.link)) say(`Only this machine can open it. For phones, ${remedy}`);
  if (room.seatFiles.length) {
    const address = shellWord(`ws://${new URL(room.link).host}`);
    say(`Wrote ${counted(room.seatFiles.length, 'seat file')}. A program joins like this:`);
    say(`  kyfan player ${shellPath(room.seatFiles[0])} --cost mine.yaml --connect ${address}`);
  }
  say('Ctrl-C closes the room.');
  await Promise.race([untilInterrupted(), failure]).finally(room.close);
}
