import type { Dashboard, DashboardOptions } from '@kyfan/dashboard';
import { checkResultPath, readResult, writeResult, type TableOptions } from '@kyfan/formats';
import type { PublicGame, Result, SeatEvent } from '@kyfan/game';
import { namePlayers } from '@kyfan/coordinator';
import { withDeadline, type RunPlan } from '@kyfan/library';
import { isBuiltIn, SETTINGS } from '@kyfan/methods';
import { NETWORK_SETTINGS, type NetworkConditions } from '@kyfan/network';
import { catchSignals, exitCodeOf, untilInterrupted } from '../exit';
import { dashed, givenOf, type Address } from '../flags';
import { loadMethod } from '../method-file';
import { refuseOverlap } from '../overlap';
import { progressLine } from '../terminal/progress';
import { report } from '../terminal/report';
import { say, showStatus, tickStatus, warn } from '../terminal/status-line';
import { styleFor } from '../terminal/style';
import { jsonLine, shellPath } from '../terminal/text';
import { announcePage } from './page';
import { tableOptions } from './reading';

/** The flags that `solve` and `coordinator` share. */
export interface RunFlags extends Omit<RunPlan, 'start' | 'method'>, NetworkConditions, TableOptions {
  /** A name, or the path of a file. */
  method?: string;
  json?: boolean;
  out?: string;
  start?: string;
  dashboard?: boolean;
  dashboardListen?: Address;
  pace?: string;
  grace?: number;
  silence?: number;
}

/** Iterations. The default method ends many small games in two. */
const WORTH_WATCHING = 5;

export function saySeat(game: PublicGame, event: SeatEvent): void {
  if (event.type === 'refused') return say(`Refused a connection from ${event.host}: ${event.reason} (${event.code})`);
  const names = namePlayers(game, event.process.players);
  if (event.type === 'seated') say(`Seated ${names}, from ${event.process.host}`);
  // Drop-outs that the user imposed are no news.
  else if (event.code !== 'dropout') say(`Lost ${names}: ${event.reason}`);
}

/** A study gives each setting to every method, so the solver itself passes over those that a method lacks. */
function warnOfUnused(flags: RunFlags, method: string): void {
  const isPaper = method === 'algorithm1' || method === 'algorithm2';
  const compromises = isPaper || method === 'accelerated';
  const hasGraph = method === 'consensus';
  const goesOn = method === 'asynchronous';
  const used = {
    lookahead: isPaper,
    gamma: compromises,
    weight: compromises,
    quorum: goesOn,
    maxDelay: goesOn,
    graph: hasGraph,
    rho: !hasGraph,
  };
  for (const name of Object.keys(used) as (keyof typeof used)[]) {
    if (flags[name] !== undefined && !used[name]) warn(`${dashed(name)} has no effect on the method ${method}`);
  }
}

export function protectInputs(files: string[], { out, trace, checkpoint, graph }: RunFlags): void {
  refuseOverlap(graph === undefined ? files : [...files, graph], { out, trace, checkpoint });
}

/** Turns the flags into a plan, lets `carryOut` read the game and run it, and prints and saves what comes of it. */
export async function runAndReport(
  file: string,
  flags: RunFlags,
  carryOut: (plan: RunPlan) => Promise<Result>,
  page: Pick<DashboardOptions, 'host' | 'tls'> = {},
): Promise<void> {
  protectInputs([file], flags);
  if (flags.out !== undefined) checkResultPath(flags.out);
  const method = flags.method === undefined || isBuiltIn(flags.method) ? flags.method : await loadMethod(flags.method);
  const start = flags.start === undefined ? undefined : readResult(flags.start, tableOptions(flags));
  const signal = catchSignals();
  const tol = flags.tol ?? Number(SETTINGS.tol.default);

  let dashboard: Dashboard | undefined;
  const watch: RunPlan['watch'] = async (description) => {
    const { openDashboard } = await import('@kyfan/dashboard');
    dashboard = await openDashboard({ ...description, ...page, ...flags.dashboardListen, pace: flags.pace, signal });
    announcePage('Dashboard', dashboard.url);
    return dashboard;
  };

  try {
    const plan: RunPlan = {
      ...flags,
      method,
      start,
      signal,
      network: givenOf(flags, NETWORK_SETTINGS),
      watch: flags.dashboard ? watch : undefined,
      onWarning: warn,
      onProgress: (progress) => tickStatus(() => progressLine(progress, tol)),
    };
    showStatus(`Reading ${file}`);
    const result = await withDeadline(file, plan, (deadline) => {
      // The user's clock has been running since the process began.
      deadline.clock = process.uptime;
      return carryOut({ ...plan, deadline });
    });
    const hasPoint = result.players.length > 0;
    showStatus('');
    process.stdout.write(flags.json ? jsonLine(result) : report(result, styleFor(process.stdout)));
    if (flags.json && result.message) say(`${result.status}: ${result.message}`);
    warnOfUnused(flags, result.method);
    if (hasPoint && flags.checkpoint !== undefined && (result.status === 'interrupted' || result.status === 'broken'))
      say(`To go on, run this with --checkpoint ${shellPath(flags.checkpoint)} --resume`);
    process.exitCode = exitCodeOf(result.status);
    if (hasPoint && flags.out !== undefined) writeResult(flags.out, result);
    if (hasPoint && dashboard && !signal.aborted) {
      if (result.status === 'solved' && result.method === 'accelerated' && result.iterations < WORTH_WATCHING)
        say("That left few steps to watch: --method algorithm1 shows the paper's, one by one.");
      say(`The dashboard stays at ${dashboard.url} until Ctrl-C.`);
      await untilInterrupted();
    }
  } finally {
    await dashboard?.close();
  }
}
