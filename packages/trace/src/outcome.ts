import { ownValue, type Indices, type PublicGame, type Result } from '@kyfan/game';
import { entryLabel, shortened } from './labels';
import type { Figure, ResultRecord } from './records';
import { MOST_COORDINATES, type Selection } from './sketch';

const MOST_REGRETFUL = 32;

/** The first entries, with their labels. */
function firstEntries(
  values: NonNullable<Result['aggregates']>,
  indices?: Record<string, Indices>,
  labels?: string[],
): [string, Figure][] {
  const entries = Object.entries(values).flatMap(([name, value]): [string, Figure][] =>
    Array.isArray(value)
      ? value.slice(0, MOST_COORDINATES).map((v, k) => [entryLabel(name, k, ownValue(indices, name), labels), v])
      : [[shortened(name), value]],
  );
  return entries.slice(0, MOST_COORDINATES);
}

/** The result at a bounded size: the shown players and those with the largest regrets, and the shown prices. */
export function resultRecord(
  result: Result,
  game: PublicGame,
  { sketch, shared }: Selection,
  series?: Figure[][],
): ResultRecord {
  const regret = (i: number): number => result.players[i].regret ?? Number.MAX_VALUE;
  const worst = [...result.players.keys()].sort((i, j) => regret(j) - regret(i)).slice(0, MOST_REGRETFUL);
  const kept = [...new Set([...worst, ...sketch.coordinates.map(({ player }) => player)])].sort((i, j) => i - j);
  const players = kept
    .flatMap((i) => result.players[i] ?? [])
    .map(({ name, strategy, indices, labels, cost, payoff, regret, multipliers }) => {
      const entries = firstEntries(strategy, indices, labels);
      const omitted = Object.values(strategy).flat().length - entries.length;
      const figures = { cost, payoff, regret, multipliers: multipliers && firstEntries(multipliers) };
      return { name: shortened(name), strategy: entries, omitted, ...figures };
    });
  const byName = new Map(Object.entries(result.prices).map(([name, price]) => [name, [price].flat()]));
  const prices = shared.map((index, k): [string, Figure] => {
    const { name, row = 0 } = game.shared[index];
    return [sketch.constraints[k].label, byName.get(name)?.[row] ?? null];
  });
  // The indexed aggregates are among the series.
  const { aggregates: all, indices, ...rest } = result;
  const plain = all && Object.entries(all).filter(([name]) => !ownValue(indices?.aggregates, name));
  const aggregates = plain && firstEntries(Object.fromEntries(plain));
  return { type: 'result', result: { ...rest, players, prices, aggregates, series } };
}
