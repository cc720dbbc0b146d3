import { fingerprint, InputError, type Game, type Result } from '@kyfan/game';
import { withNetwork } from '@kyfan/network';
import { inProcessPlayers } from '@kyfan/player';
import { realSeconds } from './deadline';
import { launchPlayers, type LaunchOptions } from './launch';
import { processorClock } from './processor-clock';
import { run, type RunPlan, type Venue } from './run';

export interface LocalPlan
  extends RunPlan, Pick<LaunchOptions, 'processes' | 'restarts' | 'grace' | 'silence' | 'early'> {
  inProcess?: boolean;
  /** Other runs compete for the cores, so the clock of an in-process run counts processor time. */
  sharesCores?: boolean;
}

/** Solves a game on this machine. */
export async function solveRead(game: Game, plan: LocalPlan = {}): Promise<Result> {
  const { inProcess, processes, restarts, grace, silence, early } = plan;
  if (inProcess) {
    const [unused] = Object.entries({ restarts, grace, silence }).find(([, value]) => value !== undefined) ?? [];
    if (unused) throw new InputError(`${unused} is for player processes, and an in-process run has none`);
  }
  const open: Venue['open'] = async (options) => {
    if (!inProcess) return launchPlayers(game, { ...options, processes, restarts, grace, silence, early });
    const players = inProcessPlayers(game, { processes, earlier: options.earlier });
    const now = plan.sharesCores ? processorClock() : realSeconds;
    return options.network ? withNetwork(players, options.network, now, game.public) : { ...players, now };
  };
  return run(game.public, { open, fingerprint: () => fingerprint(game.public, game.costs) }, plan);
}
