import {
  strategyOf,
  type PlayerResult,
  type PublicGame,
  type PublicPlayer,
  type Result,
  type Status,
} from '@kyfan/game';
import { binOf, encode, readBin } from './codec';
import type { Envelope } from './codec';
import { ProtocolError } from './errors';
import { field, isBoolean, isString, isText, optional } from './fields';
import { LIMITS, PROTOCOL_VERSION } from './limits';
import { checkNumbers } from './rounds';

/** A process asks for its players' seats. */
export interface Hello {
  /** The game's fingerprint. */
  game: string;
  players: string[];
  /** One for each player, or one for them all. */
  secrets: string[];
  host?: string;
  pid?: number;
  /** Asks for a `Description` in the welcome. */
  describe?: boolean;
  /** The process answers `marginal` questions. */
  marginals?: boolean;
  /** The process can iterate with its neighbours, as the method `consensus` needs. */
  peers?: boolean;
}

export interface Welcome {
  /** Seconds without a sign of life after which either side gives the link up. */
  silence: number;
  /** What a busy process shows to say that it is alive. */
  ticket: string;
  /** The run has no centre, so the process is to say where its neighbours can call it. */
  peers?: boolean;
}

/** What a process without the game's files needs, to make sense of the rounds. */
export type Description = Pick<PublicGame, 'dimension'> & {
  aggregates: string[];
  view: number[];
  players: Pick<PublicPlayer, 'name' | 'variables' | 'offset' | 'lower' | 'upper' | 'reads'>[];
};

/** How the run ended for the players of one process. */
export type Outcome = Pick<Result, 'status' | 'message' | 'players'>;

export const TICKET_LENGTH = 32;

const isFigure = (value: unknown): value is number | null => value === null || Number.isFinite(value);

function listOf(valid: (value: unknown) => boolean, ...lengths: number[]): (value: unknown) => boolean {
  return (list) =>
    Array.isArray(list) && (lengths.length ? lengths.includes(list.length) : list.length > 0) && list.every(valid);
}

export function expectType(message: Envelope, ...types: string[]): void {
  if (!types.includes(message.type)) throw new ProtocolError('unexpected', `expected ${types.join(' or ')}`);
}

/** The version comes before all else, since another version's fields may differ. */
function checkVersion(message: Envelope, sender: string, receiver: string): void {
  const version = field<number>(message, 'version', Number.isSafeInteger, 'a whole number');
  if (version === PROTOCOL_VERSION) return;
  const text = `the ${sender} speaks protocol ${version} and the ${receiver} ${PROTOCOL_VERSION}; use one release of kyfan`;
  throw new ProtocolError('version', text);
}

export function writeHello(hello: Hello): Buffer {
  return encode({ type: 'hello', version: PROTOCOL_VERSION, ...hello });
}

export function readHello(message: Envelope): Hello {
  expectType(message, 'hello');
  checkVersion(message, 'player', 'coordinator');
  const players = field<string[]>(message, 'players', listOf(isString), 'a list of names');
  return {
    game: field(message, 'game', isText, 'a fingerprint'),
    players,
    secrets: field(message, 'secrets', listOf(isText, 1, players.length), 'one string, or one for each player'),
    host: optional(message, 'host', isText, 'a short string'),
    pid: optional(message, 'pid', Number.isSafeInteger, 'a whole number'),
    describe: optional(message, 'describe', isBoolean, 'true or false'),
    marginals: optional(message, 'marginals', isBoolean, 'true or false'),
    peers: optional(message, 'peers', isBoolean, 'true or false'),
  };
}

export function writeWelcome(welcome: Welcome, description?: Description): Buffer {
  return encode({ type: 'welcome', version: PROTOCOL_VERSION, ...welcome, ...description });
}

export function readWelcome(message: Envelope): Welcome {
  expectType(message, 'welcome');
  checkVersion(message, 'coordinator', 'player');
  const isTicket = (value: unknown): boolean => isString(value) && value.length === TICKET_LENGTH && !/\W/.test(value);
  return {
    silence: field(message, 'silence', (value) => Number.isFinite(value) && (value as number) > 0, 'positive'),
    ticket: field(message, 'ticket', isTicket, `${TICKET_LENGTH} letters and digits`),
    peers: optional(message, 'peers', isBoolean, 'true or false'),
  };
}

/** `players` are the public halves of `outcome.players`. Names stay off the wire, as the process knows them. */
export function writeOutcome(outcome: Outcome, players: PublicPlayer[]): Buffer {
  const strategy = outcome.players.flatMap((result, k) =>
    players[k].variables.flatMap(({ name }) => result.strategy[name]),
  );
  const figures = (name: 'cost' | 'regret'): (number | null)[] =>
    outcome.players.map((result) => (isFigure(result[name]) ? result[name] : null));
  return encode({
    type: 'outcome',
    status: outcome.status,
    message: outcome.message?.slice(0, LIMITS.text),
    strategy: binOf(Float64Array.from(strategy)),
    cost: figures('cost'),
    regret: figures('regret'),
  });
}

export function readOutcome(message: Envelope, players: PublicPlayer[]): Outcome {
  const status = field<Status>(message, 'status', (value) => isText(value) && /^[a-z-]+$/.test(value), 'a word');
  const text = optional<string>(message, 'message', isText, 'a short string');
  const [costs, regrets] = ['cost', 'regret'].map((name) =>
    field<(number | null)[]>(message, name, listOf(isFigure, players.length), 'a number or nil for each player'),
  );
  const values = new Float64Array(players.reduce((sum, { lower }) => sum + lower.length, 0));
  readBin(message.strategy, 'strategy', binOf(values));
  checkNumbers('strategy', values);

  let at = 0;
  const results = players.map(({ name, variables, lower, maximizes }, k): PlayerResult => {
    const cost = costs[k];
    const payoff = maximizes && { payoff: cost === null ? null : 0 - cost };
    return {
      name,
      ...strategyOf(variables, values.subarray(at, (at += lower.length))),
      cost,
      ...payoff,
      regret: regrets[k],
    };
  });
  return { status, ...(text && { message: text }), players: results };
}
