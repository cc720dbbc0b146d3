import type { CheckpointKeeper, Coordinator, CoordinatorOptions } from '@kyfan/coordinator';
import { keepCheckpoints } from '@kyfan/coordinator';
import { readGraph } from '@kyfan/formats';
import type { Players, PublicGame, Result, SeatEvent, Seating } from '@kyfan/game';
import { resolveSettings, solveGame, type GivenSettings, type Progress, type RunOptions } from '@kyfan/methods';
import { networkModel, resolveNetwork, type NetworkConditions } from '@kyfan/network';
import type { RunDescription, Trace } from '@kyfan/trace';
import { realSeconds, withDeadline, type RunDeadline } from './deadline';
import { underDeadline } from './own-method';
import { earlierRun, type CheckpointPlan } from './resume';

/** Follows a run: a trace, or a dashboard. */
interface Watcher {
  seating(poll: () => Seating): void;
  seat(event: SeatEvent): void;
  progress(progress: Progress): void | Promise<void>;
  finish(result: Result): void;
  /** How long it has held the run up, which the run's clock leaves out. */
  heldSeconds?(): number;
}

export interface RunPlan extends GivenSettings, CheckpointPlan, Pick<RunOptions, 'start' | 'onProgress'> {
  signal?: AbortSignal;
  /** From `withDeadline`, if the caller's own work, such as reading the game, counts against the time limit. */
  deadline?: RunDeadline;
  network?: NetworkConditions;
  trace?: string;
  /** Opens a further watcher, which stays the caller's to close. */
  watch?(description: RunDescription): Promise<Watcher>;
  onSeat?(event: SeatEvent): void;
  /** The set-up is done, and the first round is next. */
  onBegin?(): void;
}

/** Players behind sockets take time to sit down and must be let go. Players on a virtual clock bring it with them. */
type Gathering = Players & Partial<Pick<Coordinator, 'seated' | 'seating' | 'close'> & Pick<RunOptions, 'now'>>;

/** Where the players are: in this process, in child processes or on other machines. */
export interface Venue {
  /** Ties a checkpoint to the game. */
  fingerprint(): string;
  /** The first wait for the players has a limit of its own, so the time limit starts when they have sat down. */
  limitsItsWait?: boolean;
  open(options: Pick<CoordinatorOptions, 'onSeat' | 'earlier' | 'network' | 'needsPeers'>): Promise<Gathering>;
}

/** One run, from opening the venue to closing it, with its trace and checkpoints. */
export async function run(game: PublicGame, venue: Venue, plan: RunPlan): Promise<Result> {
  const { deadline, checkpoint, start, onWarning: warn = () => {} } = plan;
  if (!deadline) return withDeadline(game.name, plan, (deadline) => run(game, venue, { ...plan, deadline }));
  const fingerprint = checkpoint === undefined ? '' : venue.fingerprint();
  const earlier = earlierRun(plan, fingerprint, game.dimension);
  const settings = earlier?.settings ?? resolveSettings(plan);
  deadline.timeLimit = settings.timeLimit ?? Infinity;
  const imposed = Object.values(plan.network ?? {}).some((value) => value !== undefined);
  const network = imposed ? resolveNetwork(plan.network!) : undefined;
  const graph = settings.method === 'consensus' ? readGraph(settings.graph!, game, network?.seed, plan) : undefined;
  const description = { game, settings, network, graph };

  const watchers: Watcher[] = plan.watch ? [await plan.watch(description)] : [];
  let trace: Trace | undefined;
  let players: Gathering | undefined;
  let keeper: CheckpointKeeper | undefined;
  let outcome: Result | undefined;
  const own = plan.method && typeof plan.method === 'object' ? underDeadline(plan.method, deadline) : undefined;
  try {
    const tracing = plan.trace === undefined ? undefined : await import('@kyfan/trace');
    players = await venue.open({
      earlier: earlier?.traffic,
      network: network && networkModel(network),
      needsPeers: graph !== undefined,
      onSeat(event) {
        for (const watcher of watchers) watcher.seat(event);
        plan.onSeat?.(event);
      },
    });
    if (checkpoint !== undefined) {
      const onFailure = (error: Error): void => warn(error.message);
      keeper = keepCheckpoints(checkpoint, { fingerprint, settings, players, every: plan.checkpointEvery, onFailure });
    }
    const seating = players.seating;
    const [offset, sinceStart] = [offsetOf(players, watchers), deadline.clock];
    const now = clockOf(players, offset);
    deadline.clock = venue.limitsItsWait ? now : () => sinceStart() + offset();

    const result = await solveGame(game, players, settings, {
      now,
      deadline,
      start,
      graph,
      method: own,
      resume: earlier?.state,
      // Only now are the game and the start accepted, so a run that cannot begin leaves an earlier trace whole.
      onState(state) {
        trace = tracing?.openTrace(plan.trace!, { ...description, resumed: Boolean(earlier), warn });
        if (trace) watchers.unshift(trace);
        if (seating) for (const watcher of watchers) watcher.seating(seating);
        keeper?.watch(state);
        plan.onBegin?.();
      },
      async onProgress(progress) {
        await plan.onProgress?.(progress);
        for (const watcher of watchers) await watcher.progress(progress);
      },
    });
    for (const watcher of watchers) watcher.finish(result);
    // Players who are told no outcome wait for the run to be resumed.
    if (!keeper || (result.status !== 'interrupted' && result.status !== 'broken')) outcome = result;
    return result;
  } finally {
    own?.close();
    try {
      keeper?.close();
    } catch (error) {
      warn((error as Error).message);
    }
    trace?.close();
    await players?.close?.(outcome);
  }
}

/** How far the run's clock is ahead of real time. It may be virtual, and it stands still while a watcher holds the run. */
function offsetOf({ now }: Gathering, watchers: Watcher[]): () => number {
  return () =>
    watchers.reduce((seconds, watcher) => seconds - (watcher.heldSeconds?.() ?? 0), now ? now() - realSeconds() : 0);
}

/** The seconds that a run reports start when the last player sits down. */
function clockOf({ seated }: Gathering, offset: () => number): () => number {
  const now = (): number => realSeconds() + offset();
  let began = seated ? undefined : now();
  // If they never sit down, the first round says why.
  seated?.().then(
    () => (began = now()),
    () => {},
  );
  return () => (began === undefined ? 0 : now() - began);
}
