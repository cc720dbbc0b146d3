import { parse } from 'node:path';
import { InputError, type Game, type TableCost } from '@kyfan/game';
import { asPairwise, finiteGame, type FinitePlayer } from './finite-game';
import { checkLimit } from '../limits';
import { NfgTokens } from './nfg-tokens';
import type { TableOptions } from '../tables/table-options';
import { readText } from '../text/text';

/** Gambit allows empty and repeated names, but seats and results need distinct ones. */
function distinct(names: string[]): string[] {
  const taken = new Set(names);
  return names.map((name, i) => {
    if (name && names.indexOf(name) === names.lastIndexOf(name)) return name;
    let numbered = `${name || 'Player'} ${i + 1}`;
    while (taken.has(numbered)) numbered += "'";
    taken.add(numbered);
    return numbered;
  });
}

function readStrings(tokens: NfgTokens, what: string, limit: 'finitePlayers' | 'variables', file: string): string[] {
  const strings: string[] = [];
  tokens.need('{', `before ${what}`);
  do checkLimit(limit, strings.push(tokens.string(what).trim().normalize()), { file });
  while (!tokens.take('}'));
  return strings;
}

/** The players' names, then for each player either a count of strategies or their labels. */
function readPlayers(tokens: NfgTokens, file: string): FinitePlayer[] {
  const names = distinct(readStrings(tokens, "a player's name", 'finitePlayers', file));
  tokens.need('{', 'before the strategies');
  let variables = 0;
  let payoffs = names.length;
  const players = names.map((name, i): FinitePlayer => {
    const place = tokens.place();
    const labels = tokens.next === '{' ? readStrings(tokens, "a strategy's label", 'variables', file) : undefined;
    const size =
      labels?.length ??
      tokens.number(`the number of strategies of player ${i + 1}`, (n) => Number.isInteger(n) && n > 0);
    checkLimit('variables', (variables += size), place);
    checkLimit('entries', (payoffs *= size), place);
    return { name, size, labels: labels?.map((label, k) => label || String(k + 1)) };
  });
  tokens.need('}', `after the strategies of the ${names.length} players`);
  return players;
}

/** Reads the rest of the file, which must be `count` numbers. A short file never gets the memory that it declares. */
function readBody(tokens: NfgTokens, count: number, what: string, read: () => number): Float64Array {
  const numbers = new Float64Array(Math.min(count, tokens.room));
  for (let k = 0; k < count; k++) {
    if (!tokens.next)
      throw new InputError(`the game needs ${count} ${what}, but the file has only ${k}`, tokens.place());
    numbers[k] = read();
  }
  if (tokens.next) throw tokens.expected(`the end of the file after ${count} ${what}`);
  return numbers;
}

/** Gives a player's payoff in a profile. */
type Payoffs = (profile: number, player: number) => number;

function readPayoffs(tokens: NfgTokens, players: number, profiles: number): Payoffs {
  const what = `payoffs (${players} for each of ${profiles} profiles)`;
  const payoffs = readBody(tokens, players * profiles, what, () => tokens.payoff('a payoff', 'list'));
  return (profile, player) => payoffs[profile * players + player];
}

function readOutcomes(tokens: NfgTokens, players: number, profiles: number, file: string): Payoffs {
  // Outcome 0 is never listed, and pays nothing.
  const payoffs = new Array<number>(players).fill(0);
  while (!tokens.take('}')) {
    tokens.need('{', 'before an outcome, or "}" after the last');
    tokens.string("the outcome's name");
    for (let i = 0; i < players; i++) payoffs.push(tokens.payoff(`the payoff of player ${i + 1}`, 'outcome'));
    tokens.need('}', `after the outcome's ${players} payoffs`);
    checkLimit('entries', payoffs.length - players, { file });
  }
  const last = payoffs.length / players - 1;
  const what = `an outcome from 0 to ${last}`;
  const listed = (n: number): boolean => Number.isInteger(n) && n >= 0 && n <= last;
  const outcomes = readBody(tokens, profiles, 'outcome numbers (one for each profile)', () =>
    tokens.number(what, listed),
  );
  return (profile, player) => payoffs[outcomes[profile] * players + player];
}

/** Reads a finite game in Gambit's strategic form, where the first player's strategy varies fastest. */
export function nfgGame(path: string, options: TableOptions = {}): Game {
  const tokens = new NfgTokens(path, readText(path, options), options.onWarning);
  tokens.keyword(/^NFG$/i, '"NFG", which begins a game in strategic form');
  tokens.keyword(/^1$/, 'version 1 of the format');
  tokens.keyword(/^[RD]$/i, '"R" or "D"');
  const title = tokens.string('the title').trim();
  const players = readPlayers(tokens, path);
  if (tokens.next === '"') tokens.string('a comment');

  const shape = players.map(({ size }) => size);
  const profiles = shape.reduce((product, size) => product * size);
  const payoff = tokens.take('{')
    ? readOutcomes(tokens, shape.length, profiles, path)
    : readPayoffs(tokens, shape.length, profiles);
  const costs = shape.map((_, position) => {
    const costs = new Float64Array(profiles).map((_, profile) => 0 - payoff(profile, position));
    const table: TableCost = { kind: 'table', shape, position, costs };
    return asPairwise(table) ?? table;
  });
  return finiteGame(title || parse(path).name, players, costs);
}
