import { InputError } from '@kyfan/game';
import type { Network, SeatEvent, Traffic } from '@kyfan/game';
import { DEFAULT_SILENCE } from '@kyfan/protocol';
import type { Tls } from '@kyfan/protocol';

export interface CoordinatorOptions {
  fingerprint: string;
  /** The SHA-256 of each player's secret in hex, in player order. */
  secretHashes: string[];
  /** Loopback and any free port, if not given. */
  host?: string;
  port?: number;
  tls?: Tls;
  /** Seconds to wait for all players to sit down at first. There is no limit if it is not given. */
  wait?: number;
  /** Seconds to wait for a lost player. */
  grace?: number;
  /** Seconds without a sign of life after which a player counts as lost. */
  silence?: number;
  onSeat?(event: SeatEvent): void;
  /** The traffic of the run that this one resumes. */
  earlier?: Traffic;
  /** Delays and drops answers, as a simulated network would. */
  network?: Network;
  /** The run has no centre, so only processes that can iterate with their neighbours get a seat. */
  needsPeers?: boolean;
}

export type Patience = Required<Pick<CoordinatorOptions, 'wait' | 'grace' | 'silence'>>;

const DEFAULT_GRACE = 60;

export function patienceOf({
  wait = Infinity,
  grace = DEFAULT_GRACE,
  silence = DEFAULT_SILENCE,
}: Partial<Patience>): Patience {
  for (const [name, seconds] of Object.entries({ wait, grace })) {
    if (!(seconds >= 0)) throw new InputError(`${name} cannot be ${seconds}: it must be 0 or more seconds`);
  }
  if (!(silence > 0 && silence < Infinity)) {
    throw new InputError(`silence cannot be ${silence}: it must be a positive number of seconds`);
  }
  return { wait, grace, silence };
}
