import { Evidence, ownSet, type Constraint, type PlayerResult, type Result } from '@kyfan/game';
import type { Restriction } from '@kyfan/numerics';
import { breach, type Workspace } from '../workspace';
import type { Certificate } from '../stopping/certificate';

type Findings = Pick<Result, 'players' | 'prices' | 'residual' | 'gap' | 'violation' | 'evidence'>;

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
    prices: pricesByName(workspace.game.shared, workspace.prices(point)),
    residual: finite(residual),
    gap: finite(certificate?.gap),
    violation: violation(workspace, point),
    evidence: evidence ?? null,
  };
}

function playerResult(workspace: Workspace, i: number, point: Float64Array, certificate?: Certificate): PlayerResult {
  const { name, variables, offset, maximizes } = workspace.game.players[i];
  let at = offset;
  const strategy = variables.map(({ name, size, vector }) => {
    const values = Array.from(point.subarray(at, (at += size)), (value) => value + 0);
    return [name, vector ? values : values[0]];
  });
  const labels = variables.find((variable) => variable.labels)?.labels;
  const cost = finite(certificate?.cost[i]);
  return {
    name,
    strategy: Object.fromEntries(strategy),
    ...(labels && { labels }),
    cost,
    ...(maximizes && { payoff: cost === null ? null : 0 - cost }),
    regret: finite(certificate?.regret[i]),
  };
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
function violation({ game, shared }: Workspace, point: Float64Array): number {
  const worst = (restrictions: Restriction[], x: Float64Array): number =>
    restrictions.reduce((worst, restriction) => Math.max(worst, breach(restriction, restriction.g.value(x))), 0);
  return game.players
    .filter(({ constraints }) => constraints.length)
    .reduce(
      (most, player) => Math.max(most, worst(ownSet(player).restrictions, point.subarray(player.offset))),
      worst(shared, point),
    );
}
