import type { PlayerResult, PublicGame, Result } from '@kyfan/game';
import type { Figure, ResultRecord } from './records';
import { entryLabel, MOST_COORDINATES, shortened, type Selection } from './sketch';

const MOST_REGRETFUL = 32;

function strategyOf({ strategy, labels }: PlayerResult): [string, Figure][] {
  return Object.entries(strategy).flatMap(([name, value]): [string, Figure][] =>
    Array.isArray(value) ? value.map((v, k) => [entryLabel(name, k, labels), v]) : [[shortened(name), value]],
  );
}

/** The result at a bounded size: the shown players and those with the largest regrets, and the shown prices. */
export function resultRecord(result: Result, game: PublicGame, { sketch, shared }: Selection): ResultRecord {
  const regret = (i: number): number => result.players[i].regret ?? Number.MAX_VALUE;
  const worst = [...result.players.keys()].sort((i, j) => regret(j) - regret(i)).slice(0, MOST_REGRETFUL);
  const kept = [...new Set([...worst, ...sketch.coordinates.map(({ player }) => player)])].sort((i, j) => i - j);
  const players = kept
    .flatMap((i) => result.players[i] ?? [])
    .map((player) => {
      const { name, cost, payoff, regret } = player;
      const entries = strategyOf(player);
      const omitted = Math.max(0, entries.length - MOST_COORDINATES);
      return { name: shortened(name), strategy: entries.slice(0, MOST_COORDINATES), omitted, cost, payoff, regret };
    });
  const byName = new Map(Object.entries(result.prices).map(([name, price]) => [name, [price].flat()]));
  const prices = shared.map((index, k): [string, Figure] => {
    const { name, row = 0 } = game.shared[index];
    return [sketch.constraints[k].label, byName.get(name)?.[row] ?? null];
  });
  return { type: 'result', result: { ...result, players, prices } };
}
