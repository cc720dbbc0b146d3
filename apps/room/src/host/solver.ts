import { setTimeout as sleep } from 'node:timers/promises';
import type { Result } from '@kyfan/game';
import { withDeadline } from '@kyfan/library';
import { solveGame, type Settings } from '@kyfan/methods';
import { ROOM_LIMITS } from '../limits';
import type { Holder } from './holder';
import type { Revision, Revisions } from './revisions';
import { RoomPlayers } from './room-players';
import { Roster } from './roster';
import type { Seats } from './seats';

/** A solve, and who played in it. It has no result while a seat without a stand-in is empty. */
export interface Solution {
  revision: Revision;
  holders: Holder[];
  result?: Result;
}

export interface SolverOptions {
  settings: Settings;
  /** The seconds for which one participant may hold up one solve. */
  patience: number;
  onBegin(): void;
  onSolution(solution: Solution): void;
  /** A fault of the program itself. */
  onFailure(error: unknown): void;
}

/** Solves the game again after each change. A solve is never cut short by one, so no stream of changes can starve it. */
export class Solver {
  private isStale = false;
  private running?: Promise<void>;
  private alarm?: NodeJS.Timeout;
  private rounds = 0;
  private begunAt = -Infinity;
  private start?: Result;
  private readonly stop = new AbortController();

  constructor(
    private readonly revisions: Revisions,
    private readonly seats: Seats,
    private readonly options: SolverOptions,
  ) {}

  request(): void {
    this.isStale = true;
    this.running ??= this.run().catch(this.options.onFailure);
  }

  async close(): Promise<void> {
    this.stop.abort();
    await this.running;
    clearTimeout(this.alarm);
  }

  private async run(): Promise<void> {
    const { signal } = this.stop;
    while (this.isStale && !signal.aborted) {
      // The changes that arrive meanwhile are solved together.
      await sleep(Math.max(0, this.begunAt + 1000 / ROOM_LIMITS.solves - performance.now()));
      [this.isStale, this.begunAt] = [false, performance.now()];
      this.options.onBegin();
      const solution = await this.settle();
      if (signal.aborted) break;
      for (const holder of this.seats.all()) holder.isPlaying = solution.holders.includes(holder) && holder.isReady;
      this.isStale ||= solution.holders.some((holder) => !holder.isPlaying);
      this.options.onSolution(solution);
    }
    this.running = undefined;
  }

  /** Solves with all who are ready. If that fails and the stand-ins would not, it finds by bisection whose cost is at fault. */
  private async settle(): Promise<Solution> {
    const revision = this.revisions.update();
    const ready = this.readyHolders();
    const tried = ready.filter(({ isTried }) => isTried);
    for (const holder of ready) holder.isTried = true;
    const roster = new Roster(ready, this.options.patience, () => ++this.rounds);
    await roster.begin(revision.number);
    const solve = (holders: Holder[]): Promise<Solution> => this.solve(revision, roster, holders);

    const all = await solve(ready);
    if (isSolved(all) || !all.result) return all;
    const needed = all.holders.filter(({ seat }) => !revision.game.costs[seat]);
    const suspects = all.holders.filter((holder) => !needed.includes(holder));
    let best = suspects.length ? await solve(needed) : all;
    if (!isSolved(best)) return all;

    const admit = async (group: Holder[]): Promise<void> => {
      if (!group.length || this.stop.signal.aborted) return;
      const trial =
        best.holders.length + group.length < all.holders.length ? await solve([...best.holders, ...group]) : all;
      if (isSolved(trial)) best = trial;
      else if (group.length === 1) group[0].bench('The game could not be solved with its cost.');
      else for (const half of [group.slice(0, group.length >> 1), group.slice(group.length >> 1)]) await admit(half);
    };
    // The changed costs are tried beside stand-ins alone, so that nobody is blamed for the answers of one who came before.
    await admit(suspects.filter((holder) => !tried.includes(holder)));
    await admit(suspects.filter((holder) => tried.includes(holder)));
    return best;
  }

  /** Those who rest are let in when their time is up. */
  private readyHolders(): Holder[] {
    const now = performance.now();
    const ready = this.seats.all().filter(({ isReady }) => isReady);
    const waits = ready.map(({ restsUntil }) => restsUntil - now).filter((wait) => wait > 0);
    clearTimeout(this.alarm);
    if (waits.length) this.alarm = setTimeout(() => this.request(), Math.min(...waits));
    return ready.filter(({ restsUntil }) => restsUntil <= now);
  }

  /** Begins again without whoever drops out, so it ends after at most as many tries as there are holders. */
  private async solve(revision: Revision, roster: Roster, wanted: Holder[]): Promise<Solution> {
    const { game } = revision;
    const holders = wanted.filter((holder) => roster.has(holder));
    const isPlayed = (_: unknown, seat: number): boolean =>
      Boolean(game.costs[seat]) || holders.some((holder) => holder.seat === seat);
    if (!game.public.players.every(isPlayed)) return { revision, holders };
    const { settings } = this.options;
    const players = new RoomPlayers(revision, roster, holders);
    const start = this.start && fits(this.start, revision) ? this.start : undefined;
    const result = await withDeadline(
      game.public.name,
      { timeLimit: settings.timeLimit, signal: this.stop.signal },
      (deadline) => solveGame(game.public, players, settings, { now: deadline.clock, deadline, start }),
    );
    if (result.status === 'solved') this.start = result;
    roster.traffic.extraRounds = result.rounds;
    const isBroken = result.status === 'broken' && !holders.every((holder) => roster.has(holder));
    return isBroken ? this.solve(revision, roster, holders) : { revision, holders, result };
  }
}

function isSolved({ result }: Solution): boolean {
  return result?.status === 'solved';
}

/** A slider may have changed the length of every vector, and then the last point is of no use. */
function fits({ players }: Result, { game }: Revision): boolean {
  return game.public.players.some(({ variables }, k) =>
    variables.some(({ name, size }) => [players[k].strategy[name]].flat().length === size),
  );
}
