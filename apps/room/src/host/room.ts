import type { Address } from '@kyfan/dashboard';
import { readHostedGame, writeSeats, type ReadOptions } from '@kyfan/formats';
import { InputError, counted, grouped, type PublicGame, type Result } from '@kyfan/game';
import { resolveSettings, type Settings } from '@kyfan/methods';
import { writeOutcome } from '@kyfan/protocol';
import { ROOM_LIMITS } from '../limits';
import type { HostView } from '../messages';
import { openHostSite, type HostSite } from './host-site';
import { openPhoneSite } from './phone-site';
import { Reception } from './reception';
import { Revisions } from './revisions';
import { Seats } from './seats';
import { Solver, type Solution } from './solver';
import { Views } from './views';

export interface RoomOptions extends ReadOptions {
  /** Where participants connect, and where the host's page is served. Each is a free port on loopback by default. */
  listen?: Address;
  dashboard?: Address;
  settings?: Partial<Pick<Settings, 'tol' | 'timeLimit'>>;
  /** The seconds for which one participant may hold up one solve. */
  patience?: number;
  /** Where to write a file for each open seat. Those seats are then kept for programs. */
  seatFolder?: string;
  onResult?(result: Result): void;
  /** A fault of the program itself, after which nothing more is solved. */
  onFailure(error: unknown): void;
}

export interface Room {
  /** What participants open, and the host's own page. Each holds its token. */
  link: string;
  dashboard: string;
  seatFiles: string[];
  close(): Promise<void>;
}

export async function openRoom(file: string, options: RoomOptions): Promise<Room> {
  const { patience = ROOM_LIMITS.patienceSeconds, seatFolder, onFailure } = options;
  if (!(patience > 0 && patience < Infinity))
    throw new InputError(`patience cannot be ${patience}: it must be a positive number of seconds`);
  const settings = resolveSettings({
    ...options.settings,
    timeLimit: options.settings?.timeLimit ?? ROOM_LIMITS.solveSeconds,
  });
  const source = readHostedGame(file, options, checkSize);
  const revisions = new Revisions(source, seatFolder !== undefined);
  const { name: title, players } = revisions.current.game.public;
  if (seatFolder !== undefined && !revisions.filed.length)
    throw new InputError('--seats writes a file for each player with "open: true", and this game has none');

  const seats = new Seats(players.length, revisions.filed);
  let views = new Views({ revision: revisions.current, holders: [] });
  let isSolving = true;
  let hostSite: HostSite | undefined;
  const onBegin = (): void => {
    isSolving = true;
    hostSite?.update();
  };
  const onSolution = (solution: Solution): void => {
    [views, isSolving] = [new Views(solution), false];
    for (const holder of seats.all())
      if (!holder.isProgram) holder.line?.tell({ type: 'state', ...views.ofPhone(holder) });
    hostSite?.update();
    if (solution.result) options.onResult?.(solution.result);
  };
  const solver = new Solver(revisions, seats, { settings, patience, onBegin, onSolution, onFailure });
  const reception = new Reception(revisions, seats, {
    onChange: () => solver.request(),
    onNews: () => hostSite?.update(),
  });
  const phoneSite = await openPhoneSite(options.listen ?? {}, revisions, seats, reception);

  const view = (): HostView => ({
    ...views.summary,
    title,
    description: source.description,
    link: phoneSite.url,
    isAdmitting: seats.isAdmitting,
    isSolving,
    sliders: revisions.wanted,
    refusal: revisions.refusal,
    seats: seats.holders.map((holder, seat) => views.ofSeat(seat, holder, seats.reserved.includes(seat))),
    rounds: views.solution.result?.rounds,
    seconds: views.solution.result?.seconds,
  });
  const close = async (): Promise<void> => {
    await solver.close();
    tellOutcomes(views.solution);
    await Promise.all([reception.close(), phoneSite.close(), hostSite?.close()]);
  };
  try {
    hostSite = await openHostSite(options.dashboard ?? {}, {
      view,
      move: (name, value) => revisions.move(name, value) && (solver.request(), true),
      free: (seat) => seat in seats.holders && (seats.free(seat), true),
      admit: (isAdmitting) => ((seats.isAdmitting = isAdmitting), true),
    });
    const files = seatFolder === undefined ? undefined : writeSeats(revisions.inFiles(), revisions.filed, seatFolder);
    reception.credentials = files;
    solver.request();
    return { link: phoneSite.url, dashboard: hostSite.url, seatFiles: files?.paths ?? [], close };
  } catch (error) {
    await close();
    throw error;
  }
}

function checkSize({ players, dimension }: PublicGame): void {
  const refuse = (found: string, most: number): InputError =>
    new InputError(`this game has ${found}, and a room takes at most ${grouped(most)}`);
  if (players.length > ROOM_LIMITS.seats) throw refuse(counted(players.length, 'player'), ROOM_LIMITS.seats);
  if (dimension > ROOM_LIMITS.dimension) throw refuse(counted(dimension, 'variable'), ROOM_LIMITS.dimension);
}

/** A program plays until the room closes, and then learns how the last solve ended for it. */
function tellOutcomes({ revision, holders, result }: Solution): void {
  for (const { seat, line, isProgram } of holders) {
    if (!result?.players.length || !isProgram) continue;
    line?.connection.send(
      writeOutcome({ ...result, players: [result.players[seat]] }, [revision.game.public.players[seat]]),
    );
  }
}
