import { counted, grouped, printable, type Indices, type PlayerResult, type Result } from '@kyfan/game';
import { declared, indexedFigures, indexedVariables, indexTables, outline, rangeOf } from './indexed';
import type { Style } from './style';
import { labelled, paragraphs, table } from './table';
import { byteSize, duration, figure, magnitude, wrap } from './text';

/** A longer list of players, or of one player's variables, or of prices, is cut to half of this. */
const MOST_ROWS = 24;
const LINE = 78;

type Outcome = Pick<Result, 'status' | 'message' | 'players'>;

interface Entry {
  name: string;
  value: number | null;
}

/** Leaves out what is indexed, since that has tables of its own. */
function entriesOf(
  values: Result['aggregates'] = {},
  indexed: Record<string, Indices> = {},
  labels?: string[],
): Entry[] {
  return Object.entries(values).flatMap(([name, value]) => {
    if (Object.hasOwn(indexed, name)) return [];
    if (!Array.isArray(value)) return { name, value };
    return value.map((v, k) => ({ name: labels?.[k] || `${name}[${k + 1}]`, value: v }));
  });
}

/** Rows of name and value. Of a long list it keeps the largest entries, in their order: a mix is mostly zeros. */
function entryRows(entries: Entry[]): string[][] {
  const row = ({ name, value }: Entry): string[] => [name, figure(value)];
  if (entries.length <= MOST_ROWS) return entries.map(row);
  const nonzero = entries
    .filter(({ value }) => value !== 0)
    .sort((a, b) => Math.abs(b.value ?? 0) - Math.abs(a.value ?? 0));
  const kept = new Set(nonzero.slice(0, MOST_ROWS / 2));
  const zeros = entries.length - nonzero.length;
  const rest = [
    nonzero.length > kept.size && `${grouped(nonzero.length - kept.size)} smaller`,
    zeros && `${grouped(zeros)} at 0`,
  ];
  return [...entries.filter((entry) => kept.has(entry)).map(row), [`… ${rest.filter(Boolean).join(', ')}`]];
}

/** The table of strategies, costs and regrets. An indexed variable has one row, with its outline. */
function playerLines(players: PlayerResult[], style: Style): string[] {
  const shown = players.length > MOST_ROWS ? players.slice(0, MOST_ROWS / 2) : players;
  const scales = new Map(
    indexedVariables(shown).map(({ name, owners, values }) => [declared(name, owners[0].indices), rangeOf(values)]),
  );
  const rows = shown.flatMap(({ name, strategy, labels, indices = {}, cost, payoff, regret }) => {
    const outcome = payoff === undefined ? [figure(cost), ''] : ['', figure(payoff)];
    const outlines = Object.entries(indices).map(([variable, own]) => {
      const title = declared(variable, own);
      return [title, '', outline(strategy[variable] as number[], scales.get(title)!)];
    });
    return [...entryRows(entriesOf(strategy, indices, labels)), ...outlines].map(
      ([title, value = '', entries = ''], k) =>
        k ? ['', title, value, entries] : [name, title, value, entries, ...outcome, magnitude(regret)],
    );
  });
  const lines = table(['player', 'strategy', 'value', 'entries', 'cost', 'payoff', 'regret'], rows, style);
  if (shown === players) return lines;
  const more = style.dim(`  … and ${counted(players.length - shown.length, 'more player')}; --json gives them all`);
  const spreads = spreadLines(players, style);
  return [...lines, more, ...(spreads.length ? ['', ...spreads] : [])];
}

/** The multipliers of the first players who have constraints that read rivals. */
function multiplierLines(players: PlayerResult[], style: Style): string[] {
  const owners = players.filter(({ multipliers }) => multipliers);
  const shown = owners.length > MOST_ROWS ? owners.slice(0, MOST_ROWS / 2) : owners;
  const rows = shown.flatMap(({ name, multipliers }) =>
    entryRows(entriesOf(multipliers)).map(([constraint, value], k) => [
      k ? '' : name,
      constraint.replace(`${name}: `, ''),
      value,
    ]),
  );
  const more = shown === owners ? [] : [style.dim(`  … and ${counted(owners.length - shown.length, 'more player')}`)];
  return [...table(['player', 'own constraint', 'multiplier'], rows, style), ...more];
}

/** Each variable's range over all the players who have it, unless it is indexed. */
function spreadLines(players: PlayerResult[], style: Style): string[] {
  const spreads = new Map<string, { entries: number; least: number; most: number; total: number }>();
  for (const { strategy, indices } of players) {
    for (const [name, values] of Object.entries(strategy)) {
      if (indices && Object.hasOwn(indices, name)) continue;
      const spread = spreads.get(name) ?? { entries: 0, least: Infinity, most: -Infinity, total: 0 };
      spreads.set(name, spread);
      for (const value of [values].flat()) {
        spread.entries++;
        spread.least = Math.min(spread.least, value);
        spread.most = Math.max(spread.most, value);
        spread.total += value;
      }
    }
  }
  const rows = [...spreads]
    .filter(([, { entries }]) => entries > 1)
    .slice(0, MOST_ROWS)
    .map(([name, { entries, least, most, total }]) => [
      name,
      grouped(entries),
      ...[least, total / entries, most, total].map(figure),
    ]);
  return table(['variable', 'count', 'least', 'mean', 'most', 'total'], rows, style);
}

function certificate({ players, residual, gap, violation, evidence }: Result): string {
  const regret = players.reduce<number | null>(
    (most, { regret }) => (most === null || regret === null ? null : Math.max(most, regret)),
    0,
  );
  const ground = evidence ? ` (${evidence})` : '';
  return `residual ${magnitude(residual)}, regret ${magnitude(regret)}${ground}, gap ${magnitude(gap)}, violation ${magnitude(violation)}`;
}

function headline(title: string, { status, message }: Outcome, style: Style): string[] {
  const verdict = status === 'solved' ? style.green('solved') : style.red(`not solved (${status})`);
  const advice = wrap(printable(message ?? ''), LINE).map(style.yellow);
  return [style.bold(`${printable(title)}: ${verdict}`), ...advice];
}

/** What a player process has learnt, for reading. */
export function outcomeReport(title: string, outcome: Outcome, style: Style): string {
  return paragraphs([
    headline(title, outcome, style),
    playerLines(outcome.players, style),
    ...indexTables(indexedVariables(outcome.players), style),
  ]);
}

function staleness({ mean, most, late }: NonNullable<Result['staleness']>): string {
  if (most === 0) return 'no answer was late';
  const share = Number((100 * late).toPrecision(2));
  return `${share}% of the answers used were late; their delay was ${(mean / late).toFixed(1)} on average, and at most ${counted(most, 'round')}`;
}

function graphFacts({ graph, links = 0, connectivity = 0, exchanges = 0, disagreement = 0 }: Result): string {
  const shape = `${printable(graph!)}, ${counted(links, 'link')}, connectivity ${Number(connectivity.toPrecision(3))}`;
  return `${shape}; disagreement ${disagreement.toExponential(1)} after ${counted(exchanges, 'exchange')}`;
}

/** A result, for reading. */
export function report(result: Result, style: Style): string {
  const { method, coupling, iterations, rounds, messages, bytes, processes, seconds } = result;
  const head = headline(result.game, result, style);
  // No round was answered, so the strategies are only the starting point.
  if (!iterations && result.residual === null)
    return paragraphs([result.status === 'interrupted' ? head.slice(0, 1) : head]);

  const prices = entryRows(entriesOf(result.prices, result.indices?.prices));
  const aggregates = entryRows(entriesOf(result.aggregates, result.indices?.aggregates));
  const how = Object.keys(result.prices).length ? `${method} with ${coupling} coupling` : method;
  const where = processes ? counted(processes, 'player process', 'player processes') : 'in one process';
  const facts = {
    certificate: certificate(result),
    method: `${how}, ${counted(iterations, 'iteration')} in ${duration(seconds)}`,
    traffic: [counted(rounds, 'round'), counted(messages, 'message'), byteSize(bytes), where].join(', '),
    ...(result.graph !== undefined && { graph: graphFacts(result) }),
    ...(result.staleness && { staleness: staleness(result.staleness) }),
  };
  return paragraphs([
    head,
    playerLines(result.players, style),
    multiplierLines(result.players, style),
    ...indexTables([...indexedFigures(result), ...indexedVariables(result.players)], style),
    table(['aggregate', 'value'], aggregates, style),
    table(['constraint', 'price'], prices, style),
    labelled(facts, style),
  ]);
}
