/** What `import … from 'kyfan'` gives. */
import { checkResult, gameFromSpec, readGame, readResult, type GameSpec } from '@kyfan/formats';
import { InputError, type Game, type Result } from '@kyfan/game';
import type { Verdict } from '@kyfan/convexity';
import { checkRead } from './check';
import { withDeadline } from './deadline';
import { CHECK_TYPES, NETWORK_TYPES, refuseUnknown, SOLVE_TYPES, typeOf } from './options';
import type { CheckOptions, GameOptions, Point, SolveOptions } from './options';
import { solveRead, type LocalPlan } from './solve';

export type { Verdict } from '@kyfan/convexity';
export type { CostSpec, GameSpec, PlayerSpec, VariableSpec } from '@kyfan/formats';
export { InputError, RunBroken, type PlayerResult, type Result, type Status } from '@kyfan/game';
export type { Answers, CustomMethod, GameView } from '@kyfan/methods';
export type { NetworkConditions } from '@kyfan/network';
export type { CheckOptions, Progress, SolveOptions } from './options';

function warnByDefault<Options extends GameOptions>(options: Options): Options {
  return { ...options, onWarning: options.onWarning ?? ((message) => process.emitWarning(message, 'KyfanWarning')) };
}

function gameOf(game: string | GameSpec, options: GameOptions): Game {
  if (typeof game === 'string') return readGame(game, options);
  const type = typeOf(game);
  if (type === 'object' || type === 'Module') return gameFromSpec(game, options);
  throw new InputError(`the game must be the path of a file or a plain object, not ${type}`);
}

function pointOf(point: Point | undefined, options: GameOptions): Exclude<Point, string> | undefined {
  return typeof point === 'string' ? readResult(point, options) : point && checkResult(point);
}

/**
 * Finds an equilibrium of a game, given as the path of a file or as an object. Bad input rejects with `InputError`.
 * A run that does not solve resolves, with a `status` that says why.
 */
export async function solve(game: string | GameSpec, given: SolveOptions = {}): Promise<Result> {
  refuseUnknown(given, SOLVE_TYPES);
  refuseUnknown(given.network ?? {}, NETWORK_TYPES, 'network condition');
  const options = warnByDefault(given);
  const onProgress: LocalPlan['onProgress'] = async (progress) => {
    const { iteration, rounds, messages, bytes, seconds, residual, gap, violation } = progress;
    const profile = progress.geometry.from;
    await options.onProgress?.({ iteration, rounds, messages, bytes, seconds, residual, gap, violation, profile });
  };
  return withDeadline(typeof game === 'string' ? game : (game?.name ?? ''), options, (deadline) =>
    solveRead(gameOf(game, options), { ...options, start: pointOf(options.start, options), deadline, onProgress }),
  );
}

/** Validates a game, and says whether it is convex, only monotone or neither, and whether that is proved or sampled. */
export async function check(game: string | GameSpec, given: CheckOptions = {}): Promise<Verdict> {
  refuseUnknown(given, CHECK_TYPES);
  const options = warnByDefault(given);
  return checkRead(gameOf(game, options), pointOf(options.at, options));
}
