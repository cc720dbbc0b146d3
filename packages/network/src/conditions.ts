import { resolveTable, type Setting } from '@kyfan/game';

/** The link between the coordinator and each player process. Times are in milliseconds. */
export interface NetworkConditions {
  /** One way: a round takes twice this. */
  latency?: number;
  /** The mean of an exponential delay that is added to each message. */
  jitter?: number;
  /** Megabits a second, on each link. */
  bandwidth?: number;
  /** Added to each answer of the process that seats the first player. */
  straggler?: number;
  /** The chance that a process drops out when it is asked. */
  dropouts?: number;
  /** How long it then stays away. */
  downtime?: number;
  seed?: number;
}

export type ResolvedConditions = NetworkConditions & Required<Omit<NetworkConditions, 'bandwidth'>>;

const HOUR = 3_600_000;

function duration(meaning: string, usual = 0): Setting {
  const fault = (ms: number): string | false => !(ms >= 0 && ms <= HOUR) && `it must be from 0 to ${HOUR} ms`;
  return { meaning, type: 'number', default: usual, fault };
}

export const NETWORK_SETTINGS: Record<keyof NetworkConditions, Setting> = {
  latency: duration('the one-way delay of each message, in ms; a round takes twice this'),
  jitter: duration('the mean of a random delay added to each message, in ms'),
  bandwidth: {
    meaning: "the speed of each process's link, in Mbit/s; unlimited if not given",
    type: 'number',
    fault: (megabits) => !(megabits >= 0.001) && 'it must be at least 0.001 Mbit/s',
  },
  straggler: duration("how much later the first player's process answers each round, in ms"),
  dropouts: {
    meaning: 'the chance that a process drops out when it is asked, and must be asked again',
    type: 'number',
    default: 0,
    fault: (chance) => !(chance >= 0 && chance <= 0.9) && 'it must be from 0 to 0.9',
  },
  downtime: duration('how long a drop-out lasts, in ms', 1000),
  seed: {
    meaning: 'the seed of the jitter and the drop-outs',
    type: 'number',
    default: 1,
    fault: (seed) => !Number.isSafeInteger(seed) && 'it must be a whole number',
  },
};

/** Fills in the defaults, and refuses a value with the condition that it breaks. */
export function resolveNetwork(given: NetworkConditions): ResolvedConditions {
  return resolveTable<NetworkConditions>(NETWORK_SETTINGS, given) as ResolvedConditions;
}
