import { TABLE_OPTIONS, type OwnCost, type TableOptions } from '@kyfan/formats';
import { didYouMean } from '@kyfan/formula';
import { InputError, type Start } from '@kyfan/game';
import { SETTINGS, type GivenSettings } from '@kyfan/methods';
import { NETWORK_SETTINGS, type NetworkConditions } from '@kyfan/network';

/** How a game is read. */
export interface GameOptions extends TableOptions {
  /** New values for the game's parameters. */
  parameters?: Record<string, number>;
  /** Where the CSV files of a game object are found. The current folder by default. */
  folder?: string;
}

/** A result, or the path of one saved as JSON or CSV. Its strategies and prices are matched by name. */
export type Point = string | Start;

/** The state of a run after an iteration. It is spelt out because it must outlast changes to the methods' own. */
export interface Progress {
  iteration: number;
  rounds: number;
  messages: number;
  bytes: number;
  seconds: number;
  residual: number;
  /** L(x, y⁺), the regularized Ky Fan gap. */
  gap: number;
  violation: number;
  /** All players' variables, in the game's order. The array is reused: copy it to keep it, and never write to it. */
  profile: Float64Array;
}

/** What `solve` and `coordinate` share. */
export interface RunOptions extends TableOptions, GivenSettings {
  start?: Point;
  /** The path of a JSON Lines record of the run. */
  trace?: string;
  /** Delays and drop-outs to impose. With `inProcess` they pass on a virtual clock. */
  network?: NetworkConditions;
  /** Ends the run, which then resolves with the status `interrupted` and the best point so far. */
  signal?: AbortSignal;
  /** Called after each iteration. The run waits for a promise that it returns. */
  onProgress?(progress: Progress): unknown;
}

export interface SolveOptions extends GameOptions, RunOptions {
  /** Player processes. By default one a player up to 8 players, then one a core, and at most 3 above 10,000 players. */
  processes?: number;
  /** Starts no process and opens no socket. The iterates are the same. */
  inProcess?: boolean;
  /** How often a player process that dies is started again. 3 by default. */
  restarts?: number;
}

export interface CoordinateOptions extends RunOptions {
  /** Where to listen. A free port on loopback by default. */
  host?: string;
  port?: number;
  /** The text of PEM files, to serve wss. */
  tls?: { cert: string; key: string };
  /** Told the address that players connect to. */
  onListening?(url: string): unknown;
  /** Seconds to wait for all players at first (no limit by default), and for a lost one (60). */
  wait?: number;
  grace?: number;
  /** Seconds without a sign of life after which a player counts as lost. 15 by default. */
  silence?: number;
}

export interface PlayOptions extends OwnCost, TableOptions {
  /** The coordinator's address. */
  connect: string;
  /** The PEM text of the authority that signed its certificate. */
  ca?: string;
  /** Where neighbours call, under the method `consensus`. By default a free port, where the coordinator is reached from. */
  listen?: { host?: string; port?: number };
  /** Seconds to keep trying, whenever there is no coordinator. 3600 by default. */
  wait?: number;
  signal?: AbortSignal;
}

export interface CheckOptions extends GameOptions {
  /** Also judge the second-order approximation at this point. */
  at?: Point;
}

/** The types that each option may have. Their values are checked where they are used. */
type Types = Record<string, string>;

const typesOf = (table: object, type: string): Types =>
  Object.fromEntries(Object.keys(table).map((name) => [name, type]));

const settingType = (type: unknown): string =>
  type === 'number' ? type : type === 'schedule' ? 'number or array' : 'string';

const TABLE_TYPES = { ...typesOf(TABLE_OPTIONS, 'string'), onWarning: 'function' };
export const GAME_TYPES = { ...TABLE_TYPES, parameters: 'object', folder: 'string' };
export const CHECK_TYPES = { ...GAME_TYPES, at: 'string or object' };
export const NETWORK_TYPES = typesOf(NETWORK_SETTINGS, 'number');
const RUN_TYPES = {
  ...TABLE_TYPES,
  ...Object.fromEntries(Object.entries(SETTINGS).map(([name, row]) => [name, settingType(row.type)])),
  method: 'string or object or Module',
  start: 'string or object',
  trace: 'string',
  network: 'object',
  signal: 'AbortSignal',
  onProgress: 'function',
};
export const SOLVE_TYPES = {
  ...GAME_TYPES,
  ...RUN_TYPES,
  processes: 'number',
  inProcess: 'boolean',
  restarts: 'number',
};
export const COORDINATE_TYPES = {
  ...RUN_TYPES,
  host: 'string',
  port: 'number',
  tls: 'object',
  onListening: 'function',
  wait: 'number',
  grace: 'number',
  silence: 'number',
};
export const LISTEN_TYPES = { host: 'string', port: 'number' };
const COST_TYPE = 'string or number or function or object';
export const PLAY_TYPES = {
  ...TABLE_TYPES,
  connect: 'string',
  cost: COST_TYPE,
  payoff: COST_TYPE,
  parameters: 'object',
  costFile: 'string',
  ca: 'string',
  listen: 'object',
  wait: 'number',
  signal: 'AbortSignal',
};

/** A Map or a Promise is named as such: taken for an object, it would seem empty. */
export function typeOf(value: unknown): string {
  if (value === null || typeof value !== 'object') return value === null ? 'null' : typeof value;
  if (value instanceof AbortSignal) return 'AbortSignal';
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  return kind === 'Object' || kind === 'Array' ? kind.toLowerCase() : kind;
}

/** A misspelt option would otherwise be passed over in silence. */
export function refuseUnknown(options: object, types: Types, what = 'option'): void {
  if (typeOf(options) !== 'object') throw new InputError(`the ${what}s must be an object`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(types, name)) {
      const misplaced = 'network' in types && Object.hasOwn(NETWORK_TYPES, name);
      const hint = misplaced ? `; write network: { ${name}: … }` : didYouMean(name, Object.keys(types));
      throw new InputError(`there is no ${what} "${name}"${hint}`);
    }
    if (value !== undefined && !types[name].split(' or ').includes(typeOf(value))) {
      throw new InputError(`the ${what} "${name}" must be of type ${types[name]}, not ${typeOf(value)}`);
    }
  }
}
