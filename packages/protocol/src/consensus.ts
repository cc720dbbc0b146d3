/** The messages of the method `consensus`: between the coordinator and a process, and between neighbours. */
import type { CommonPlan, PlayerPlan, Report } from '@kyfan/game';
import { binOf, decode, encode, malformed, readBin } from './codec';
import type { Envelope } from './codec';
import { ProtocolError } from './errors';
import { field, isText, optional } from './fields';
import type { FrameLimit } from './limits';

/** Another process that seats neighbours of this one's players. */
export interface Contact {
  /** All its players, ascending. The first is its name on the link. */
  players: number[];
  url: string;
  /** A secret that only the two processes and the coordinator have, in hex. */
  key: string;
}

/** All that a process needs to iterate with its neighbours. */
export interface Introduction {
  /** Tells this start from earlier ones. */
  session: string;
  common: CommonPlan;
  /** For each of its players. */
  players: PlayerPlan[];
  contacts: Contact[];
  /** Seconds for which a link to a neighbour may be down. */
  grace: number;
}

/** One player's message to a neighbour in one round. */
export interface Exchange {
  from: number;
  to: number;
  round: number;
  estimates: Float64Array;
  sums?: Float64Array;
}

/** A process's frame limit follows from its own players, who may be small, so an introduction comes in pieces. */
const PIECE_BYTES = 60_000;
const INTRODUCTION: FrameLimit = { bytes: 2 ** 28, values: 2 ** 26, depth: 12 };
const REPORTED = ['strategies', 'estimates', 'damping', 'singular'] as const;

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isList = (value: unknown, valid: (entry: never) => boolean): boolean =>
  Array.isArray(value) && (value as never[]).every(valid);
const isUrl = (value: unknown): boolean =>
  isText(value) && /^wss?:\/\/[\w.:[\]-]+:\d+$/.test(value) && URL.canParse(value);

export const countOf = (message: Envelope, name: string): number => field(message, name, isCount, 'a whole number');
export const textOf = (message: Envelope, name: string): string => field(message, name, isText, 'a short string');

function vectorOf(message: Envelope, name: string, length: number): Float64Array {
  const values = new Float64Array(length);
  readBin(message[name], name, binOf(values));
  return values;
}

/** Where a process's neighbours can call it, and the session that it is in, if any. */
export function readAddress(message: Envelope): { url: string; session?: string } {
  return {
    url: field(message, 'url', isUrl, 'an address such as ws://host:7401'),
    session: optional(message, 'session', isText, 'a short string'),
  };
}

export function writeIntroduction(introduction: Introduction): Buffer[] {
  const whole = encode({ type: 'introduction', ...introduction });
  return Array.from({ length: Math.ceil(whole.length / PIECE_BYTES) }, (_, k) => {
    const end = (k + 1) * PIECE_BYTES;
    return encode({ type: 'introduce', piece: whole.subarray(end - PIECE_BYTES, end), last: end >= whole.length });
  });
}

/** Adds a piece to those that came before it, and gives the introduction once it is whole. */
export function readIntroduction(message: Envelope, pieces: Uint8Array[], players: number): Introduction | undefined {
  pieces.push(field(message, 'piece', (piece) => piece instanceof Uint8Array, 'a bin'));
  if (pieces.length * PIECE_BYTES > INTRODUCTION.bytes)
    throw new ProtocolError('too-large', 'the introduction is too large');
  if (message.last !== true) return undefined;
  const whole = decode(Buffer.concat(pieces.splice(0)), true, INTRODUCTION);
  const isContact = (contact?: Contact): boolean =>
    isList(contact?.players, isCount) && isUrl(contact!.url) && isText(contact!.key);
  const isPlan = (plan?: PlayerPlan): boolean => isList(plan?.neighbours, isCount);
  const arePlans = (plans: unknown): boolean => isList(plans, isPlan) && (plans as []).length === players;
  return {
    session: textOf(whole, 'session'),
    common: field(whole, 'common', (common) => Array.isArray((common as CommonPlan)?.totals), 'a plan'),
    players: field(whole, 'players', arePlans, 'a plan for each player'),
    contacts: field(whole, 'contacts', (contacts) => isList(contacts, isContact), 'a list of contacts'),
    grace: field(whole, 'grace', (grace) => (grace as number) >= 0, 'a number of seconds'),
  };
}

/** Asks for a report once the players have gone through so many rounds of the session. */
export function writeWatch(session: string, round: number): Buffer {
  return encode({ type: 'watch', session, round });
}

/** Its counts are those of the whole session. */
export function writeReport(session: string, round: number, report: Report): Buffer {
  const vectors = Object.fromEntries(REPORTED.map((name) => [name, binOf(report[name])]));
  return encode({ type: 'report', session, round, ...report, ...vectors });
}

export function readReport(message: Envelope, players: number, coordinates: number, totals: number): Report {
  return {
    strategies: vectorOf(message, 'strategies', coordinates),
    estimates: vectorOf(message, 'estimates', players * totals),
    damping: vectorOf(message, 'damping', players),
    singular: vectorOf(message, 'singular', players),
    messages: countOf(message, 'messages'),
    bytes: countOf(message, 'bytes'),
  };
}

/** Room for the largest message between neighbours, who keep so many estimates. */
export function exchangeLimit(totals: number): FrameLimit {
  return { bytes: 1024 + 32 * totals, values: 32 };
}

export function writeExchange({ estimates, sums, ...envelope }: Exchange): Buffer {
  return encode({ type: 'exchange', ...envelope, estimates: binOf(estimates), ...(sums && { sums: binOf(sums) }) });
}

export function readExchange(message: Envelope, totals: number, sums: number): Exchange {
  if (message.type !== 'exchange') throw malformed('neighbours send nothing but exchanges');
  return {
    from: countOf(message, 'from'),
    to: countOf(message, 'to'),
    round: countOf(message, 'round'),
    estimates: vectorOf(message, 'estimates', totals),
    sums: message.sums == null ? undefined : vectorOf(message, 'sums', sums),
  };
}
