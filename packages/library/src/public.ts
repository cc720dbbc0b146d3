/** What `import … from 'kyfan'` gives. */
import type { Verdict } from '@kyfan/convexity';
import { checkResult, gameFromSpec, openGameFromSpec, readCoordinatorFile, readGame } from '@kyfan/formats';
import { readOpenGame, readPlayerFile, readResult, writeSplit, type GameSpec, type TableOptions } from '@kyfan/formats';
import { InputError, type Game, type Result } from '@kyfan/game';
import { checkFeasible } from '@kyfan/methods';
import { runPlayer, type Outcome } from '@kyfan/player';
import { checkRead } from './check';
import { coordinateRead } from './coordinate';
import { withDeadline } from './deadline';
import { CHECK_TYPES, COORDINATE_TYPES, GAME_TYPES, NETWORK_TYPES, PLAY_TYPES, SOLVE_TYPES } from './options';
import { LISTEN_TYPES, refuseUnknown, typeOf } from './options';
import type {
  CheckOptions,
  CoordinateOptions,
  GameOptions,
  PlayOptions,
  Point,
  RunOptions,
  SolveOptions,
} from './options';
import type { RunPlan } from './run';
import { solveRead } from './solve';

export type { Verdict } from '@kyfan/convexity';
export type { CostSpec, GameSpec, ParameterSpec, PlayerSpec, SetSpec, VariableSpec } from '@kyfan/formats';
export { InputError, RunBroken, type PlayerResult, type Result, type Status } from '@kyfan/game';
export type { Answers, CustomMethod, GameView } from '@kyfan/methods';
export type { NetworkConditions } from '@kyfan/network';
export type { Outcome } from '@kyfan/player';
export type { CheckOptions, CoordinateOptions, GameOptions, PlayOptions, Progress, SolveOptions } from './options';

function warnByDefault<Options extends TableOptions>(options: Options): Options {
  return { ...options, onWarning: options.onWarning ?? ((message) => process.emitWarning(message, 'KyfanWarning')) };
}

function isPath(game: string | GameSpec): game is string {
  const type = typeOf(game);
  if (type === 'string' || type === 'object' || type === 'Module') return type === 'string';
  throw new InputError(`the game must be the path of a file or a plain object, not ${type}`);
}

function checkPath(path: string, what: string): void {
  if (typeof path !== 'string') throw new InputError(`${what} must be given as a path, not ${typeOf(path)}`);
}

function checkPort(port = 0): void {
  if (!(Number.isInteger(port) && port >= 0 && port < 2 ** 16))
    throw new InputError(`port cannot be ${port}: it must be a whole number up to 65535`);
}

function gameOf(game: string | GameSpec, options: GameOptions): Game {
  return isPath(game) ? readGame(game, options) : gameFromSpec(game, options);
}

function pointOf(point: Point | undefined, options: TableOptions): Exclude<Point, string> | undefined {
  return typeof point === 'string' ? readResult(point, options) : point && checkResult(point);
}

function planOf(options: RunOptions): { start: RunPlan['start']; onProgress: RunPlan['onProgress'] } {
  return {
    start: pointOf(options.start, options),
    async onProgress({ iteration, rounds, messages, bytes, seconds, residual, gap, violation, geometry }) {
      const profile = geometry.from;
      await options.onProgress?.({ iteration, rounds, messages, bytes, seconds, residual, gap, violation, profile });
    },
  };
}

/**
 * Finds an equilibrium of a game, given as the path of a file or as an object. Bad input rejects with `InputError`.
 * A run that does not solve resolves, with a `status` that says why.
 */
export async function solve(game: string | GameSpec, given: SolveOptions = {}): Promise<Result> {
  refuseUnknown(given, SOLVE_TYPES);
  refuseUnknown(given.network ?? {}, NETWORK_TYPES, 'network condition');
  const options = warnByDefault(given);
  return withDeadline(typeof game === 'string' ? game : (game?.name ?? ''), options, (deadline) =>
    solveRead(gameOf(game, options), { ...options, ...planOf(options), deadline }),
  );
}

/** Validates a game, and says whether it is convex, only monotone or neither, and whether that is proved or sampled. */
export async function check(game: string | GameSpec, given: CheckOptions = {}): Promise<Verdict> {
  refuseUnknown(given, CHECK_TYPES);
  const options = warnByDefault(given);
  return checkRead(gameOf(game, options), pointOf(options.at, options));
}

/** Writes a file for the coordinator and one for each player into a folder, and gives their paths. */
export async function split(
  game: string | GameSpec,
  folder: string,
  given: GameOptions = {},
): Promise<{ coordinator: string; players: string[] }> {
  checkPath(folder, 'the folder');
  refuseUnknown(given, GAME_TYPES);
  const options = warnByDefault(given);
  const read = isPath(game) ? readOpenGame(game, options) : openGameFromSpec(game, options);
  checkFeasible(read.public);
  return writeSplit(read, folder);
}

/** Waits for the players of a split game, and solves it. It settles as `solve` does. */
export async function coordinate(file: string, given: CoordinateOptions = {}): Promise<Result> {
  checkPath(file, "the coordinator's file");
  refuseUnknown(given, COORDINATE_TYPES);
  refuseUnknown(given.network ?? {}, NETWORK_TYPES, 'network condition');
  const options = warnByDefault(given);
  const { tls } = options;
  checkPort(options.port);
  if (tls && !(tls.cert && tls.key)) throw new InputError('the option "tls" needs both "cert" and "key"');
  return coordinateRead(readCoordinatorFile(file), {
    ...options,
    ...planOf(options),
    onOpen({ url, warning }) {
      if (warning) options.onWarning!(warning);
      options.onListening?.(url);
    },
  });
}

/**
 * Holds the seat in a player's file until the run ends, with your own cost if the seat is open. It rejects with
 * `InputError` for bad input or a refused seat, and with `RunBroken` if the run cannot go on.
 */
export async function play(seat: string, given: PlayOptions): Promise<Outcome> {
  checkPath(seat, "the player's file");
  refuseUnknown(given, PLAY_TYPES);
  const options = warnByDefault(given);
  const { connect: url, ca, listen, wait, signal } = options;
  refuseUnknown(listen ?? {}, LISTEN_TYPES, 'listen option');
  checkPort(listen?.port);
  if (url === undefined) throw new InputError('give the coordinator\'s address as the option "connect"');
  return runPlayer([readPlayerFile(seat, options, options)], { url, ca, listen, wait, signal });
}
