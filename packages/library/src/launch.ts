import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { namePlayers, openCoordinator } from '@kyfan/coordinator';
import type { Coordinator, CoordinatorOptions } from '@kyfan/coordinator';
import { hashSecret, InputError, RunBroken, printable, seatsOf } from '@kyfan/game';
import type { Game, ProcessStatus, Seat, SeatEvent } from '@kyfan/game';
import { LOCAL_GAME, TOKEN_LENGTH, layoutOf, runLocalPlayer } from '@kyfan/player';
import { PlayerProcesses } from './launch-processes';
import { Supervisor } from './launch-supervisor';

export interface LaunchOptions extends Pick<
  CoordinatorOptions,
  'grace' | 'silence' | 'onSeat' | 'earlier' | 'network' | 'needsPeers'
> {
  /** `layoutOf` chooses, if not given. */
  processes?: number;
  /** How often each process may be started again, after it dies or freezes. */
  restarts?: number;
  /** From `startEarly`. They are closed with the run, and also if it cannot be launched. */
  early?: PlayerProcesses;
}

const DEFAULT_RESTARTS = 3;
/** A process that is slower to take its orders gets the rest later. */
const HANDOVER_MILLISECONDS = 250;

async function launch(game: Game, options: LaunchOptions, processes: PlayerProcesses): Promise<Coordinator> {
  const { restarts = DEFAULT_RESTARTS, grace, silence, earlier, network, needsPeers } = options;
  if (!(Number.isInteger(restarts) && restarts >= 0)) {
    throw new InputError(`restarts cannot be ${restarts}: it must be a whole number, at least 0`);
  }
  const seats = seatsOf(game);
  const isCode = ({ cost }: Seat): boolean => cost.kind === 'function';
  const groups = layoutOf(
    seats.filter((seat) => !isCode(seat)).map(({ index }) => index),
    options.processes,
  );
  processes.keepSpares(groups.length);

  /** By their first player. */
  const supervisors = new Map<number, Supervisor>();
  const host = hostname();
  const located = (status: ProcessStatus): ProcessStatus => {
    const supervisor = supervisors.get(status.players[0]);
    return { ...status, host, pid: supervisor ? supervisor.pid : process.pid };
  };
  const onSeat = (event: SeatEvent): void => {
    if (event.type === 'refused') return options.onSeat?.(event);
    supervisors.get(event.process.players[0])?.observe(event);
    options.onSeat?.({ ...event, process: located(event.process) });
  };

  const token = randomBytes(TOKEN_LENGTH / 2).toString('hex');
  const secretHashes = new Array<string>(seats.length).fill(hashSecret(token));
  const access = { fingerprint: LOCAL_GAME, secretHashes };
  const coordinator = await openCoordinator(game.public, {
    ...access,
    grace,
    silence,
    earlier,
    network,
    needsPeers,
    onSeat,
  });
  const { url } = coordinator;
  const dismiss = (): Promise<void> => {
    for (const supervisor of supervisors.values()) supervisor.stop();
    return coordinator.close();
  };

  try {
    for (const group of groups) {
      const orders = { url, token, seats: group.map((index) => seats[index]) };
      const giveUp = (why: string): void =>
        coordinator.fail(new RunBroken(`lost ${namePlayers(game.public, group)}: ${printable(why)}`));
      supervisors.set(group[0], new Supervisor(processes, orders, restarts, giveUp));
    }
  } catch (error) {
    await dismiss();
    throw error;
  }

  // A pipe takes large orders only while this thread is idle. Once they are through, both sides set up at the same time.
  const handovers = Array.from(supervisors.values(), ({ handedOver }) => handedOver);
  await Promise.race([Promise.all(handovers), sleep(HANDOVER_MILLISECONDS, undefined, { ref: false })]);

  // Code cannot be sent, so its players sit here. While they compute the coordinator waits too, and needs no pulse.
  const leave = new AbortController();
  const here = { url, token, seats: seats.filter(isCode), pulseAfter: Infinity };
  const playing = here.seats.length ? runLocalPlayer(here, leave.signal).catch(coordinator.fail) : undefined;

  return {
    ...coordinator,
    seating() {
      const seating = coordinator.seating();
      return { ...seating, processes: seating.processes.map(located) };
    },
    async close() {
      const closing = dismiss();
      leave.abort();
      await Promise.all([closing, processes.close(), playing]);
    },
  };
}

/**
 * Starts a coordinator on loopback and processes for the players, and returns without waiting for them. The
 * coordinator is given only the public half of the game. Always close the result.
 */
export async function launchPlayers(game: Game, options: LaunchOptions = {}): Promise<Coordinator> {
  const processes = options.early ?? new PlayerProcesses();
  try {
    return await launch(game, options, processes);
  } catch (error) {
    await processes.close();
    throw error;
  }
}
