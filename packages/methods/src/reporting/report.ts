import {
  Evidence,
  indicesOfAll,
  namedAggregatesAt,
  strategyOf,
  type PublicGame,
  type Constraint,
  type PlayerResult,
  type Result,
} from '@kyfan/game';
import { breach, type Workspace } from '../workspace';
import type { Certificate } from '../stopping/certificate';

type Findings = Pick<
  Result,
  'players' | 'prices' | 'aggregates' | 'indices' | 'residual' | 'gap' | 'violation' | 'evidence'
>;

const finite = (value: number | undefined): number | null => (Number.isFinite(value) ? value! + 0 : null);

/** A point and its certificate, by name and in the game's order. */
export function findings(
  workspace: Workspace,
  point: Float64Array,
  residual: number,
  certificate?: Certificate,
): Findings {
  const weakest = certificate?.evidence.reduce((a, b) => Math.max(a, b), 0);
  const evidence = (Object.keys(Evidence) as (keyof typeof Evidence)[]).find((name) => Evidence[name] === weakest);
  return {
    players: workspace.game.players.map((_, i) => playerResult(workspace, i, point, certificate)),
    prices: sharedPrices(workspace.game, workspace.prices(point)),
    ...publicFigures(workspace.game, point),
    residual: finite(residual),
    gap: finite(certificate?.gap),
    violation: violation(workspace, point),
    evidence: evidence ?? null,
  };
}

/** The named aggregates, and the labels of their entries and of the prices. */
function publicFigures(game: PublicGame, point: Float64Array): Pick<Result, 'aggregates' | 'indices'> {
  const list = game.named?.list ?? [];
  const values = namedAggregatesAt(game, point).map((entries) => entries.map(finite));
  const byName = list.map(({ name, indices }, k) => [name, indices ? values[k] : values[k][0]]);
  const [prices, aggregates] = [indicesOfAll(game.sharedIndices), indicesOfAll(list)];
  return {
    ...(list.length > 0 && { aggregates: Object.fromEntries(byName) }),
    ...((prices || aggregates) && { indices: { ...(prices && { prices }), ...(aggregates && { aggregates }) } }),
  };
}

function playerResult(workspace: Workspace, i: number, point: Float64Array, certificate?: Certificate): PlayerResult {
  const { name, variables, offset, maximizes } = workspace.game.players[i];
  const cost = finite(certificate?.cost[i]);
  return {
    name,
    ...strategyOf(variables, point.subarray(offset)),
    cost,
    ...(maximizes && { payoff: cost === null ? null : 0 - cost }),
    regret: finite(certificate?.regret[i]),
  };
}

/** In the order of the game, and then the indexed constraints that have no rows. */
function sharedPrices({ shared, sharedIndices = [] }: PublicGame, prices: Float64Array): Result['prices'] {
  const byName = pricesByName(shared, prices);
  const empty = sharedIndices.filter(({ name }) => !Object.hasOwn(byName, name));
  return { ...byName, ...Object.fromEntries(empty.map(({ name }) => [name, []])) };
}

/** A constraint with `abs`, `max` or `min` is held as several rows of one name, whose prices add up. */
export function pricesByName(shared: Constraint[], prices: Float64Array): Result['prices'] {
  const byName = new Map<string, number[]>();
  const blocks = new Set(shared.filter(({ row }) => row !== undefined).map(({ name }) => name));
  shared.forEach(({ name, row = 0 }, k) => {
    const rows = byName.get(name) ?? [];
    rows[row] = (rows[row] ?? 0) + prices[k];
    byName.set(name, rows);
  });
  return Object.fromEntries([...byName].map(([name, rows]) => [name, blocks.has(name) ? rows : rows[0]]));
}

/** Bounds and simplices hold by construction. */
function violation({ own, shared }: Workspace, point: Float64Array): number {
  return [...own, ...shared].reduce((worst, each) => Math.max(worst, breach(each, each.g.value(point))), 0);
}
