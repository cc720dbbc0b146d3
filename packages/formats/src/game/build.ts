import { didYouMean } from '@kyfan/formula';
import { type CostDescription, InputError, type OpenGame, type PublicPlayer, type SeatNames } from '@kyfan/game';
import { Fault } from '../document/fault';
import { isOpen, OpenSeat } from '../open/open-seat';
import { quoted } from '../text/excerpt';
import { Budget } from './budget';
import { Generalized, type Unchecked } from './constraints/generalized';
import { addOwnConstraints } from './constraints/own';
import { checkOwnConvexity } from './constraints/own-convexity';
import { sharedConstraints } from './constraints/shared';
import { Aggregates } from './costs/aggregates';
import type { CostClass, CostContext } from './costs/compile';
import { formulaCosts } from './costs/formula-cost';
import { functionCosts } from './costs/function-cost';
import { matrixCosts } from './costs/matrix-costs';
import type { Files } from './files';
import { checkData, checkFormulas, checkUnusedExpressions } from './names/check-definitions';
import { Names } from './names/names';
import { PlayerTables } from './players/player-table';
import { publicPlayers } from './players/public-players';
import { Roster } from './players/roster';
import { Takes } from './players/takes';
import { layOut } from './players/variables';
import type { FunctionCostSpec, GameSpec, MatrixCostSpec } from './spec';

/** Turns a validated spec into a game's public and private halves. `scope` holds the meaning of its names. */
export function buildGame(
  spec: GameSpec,
  untitled: string,
  files: Files,
  overrides: Record<string, number>,
): OpenGame & { scope: Names } {
  const budget = new Budget();
  const roster = new Roster(spec.players, new PlayerTables(spec, files), budget);
  files.options.onPlayers?.(roster.groups.reduce((count, { names }) => count + names.length, 0));
  const names = new Names(spec, roster, files, budget);
  override(names, overrides);
  const dimension = layOut(names);
  checkData(names);
  checkFormulas(names);

  const aggregates = new Aggregates(dimension, names);
  const allTakes = new Takes(names);
  const unchecked: Unchecked[] = [];
  const halves = roster.groups.map((group) => {
    const players = publicPlayers(group, names);
    const takes = allTakes.of(group);
    const generalized = new Generalized(group, names, aggregates);
    addOwnConstraints(group, players, takes, names, generalized);
    const context = { group, takes, names, aggregates, generalized };
    const open = isOpen(group) ? players.map((_, row) => new OpenSeat(group.single(row), context)) : undefined;
    open?.forEach(({ inputs }, row) => generalized.add(group.single(row), [], inputs));
    const hasCost = (group.spec.cost ?? group.spec.payoff) != null;
    const costs = new Array<CostDescription | undefined>(players.length);
    const seatNames = new Array<SeatNames | undefined>(players.length);
    // An open seat without a cost reads what it would with the cost 0.
    const classes =
      open && !hasCost ? formulaCosts(0, { ...context, path: group.path, sign: 1 }) : costClasses(context);
    for (const { rows, reads, costOf } of classes) {
      for (const row of rows.list) {
        reads.assignTo(players[row]);
        costs[row] = hasCost ? costOf(row) : undefined;
        seatNames[row] = open?.[row].names(reads);
      }
      generalized.attach(rows, reads, players, unchecked);
    }
    return { players, costs, seatNames };
  });
  const players: PublicPlayer[] = halves.flatMap((half) => half.players);
  checkOwnConvexity(unchecked, { players, aggregates: aggregates.list });
  const shared = sharedConstraints(spec.shared, players, names);
  checkUnusedExpressions(names);
  const named = aggregates.named();
  const name = String(spec.name ?? '').trim() || untitled;
  return {
    public: { name, dimension, players, aggregates: aggregates.list, ...shared, ...(named && { named }) },
    costs: halves.flatMap((half) => half.costs),
    names: halves.flatMap((half) => half.seatNames),
    scope: names,
  };
}

function override(names: Names, overrides: Record<string, number>): void {
  const parameters = names.ofKind('parameter').map(({ name }) => name);
  for (const [name, value] of Object.entries(overrides)) {
    if (!parameters.includes(name.normalize())) {
      const known = parameters.length > 0 ? `; it has ${parameters.slice(0, 12).join(', ')}` : '';
      throw new InputError(`the game has no parameter ${quoted(name)}${didYouMean(name, parameters) || known}`);
    }
    if (typeof value !== 'number' || Number.isNaN(value))
      throw new InputError(`parameter ${quoted(name)} must be a number`);
    names.declared.get(name.normalize())!.value = value;
  }
}

function costClasses(base: Omit<CostContext, 'path' | 'sign'>): CostClass[] {
  const { group } = base;
  const given = (['cost', 'payoff'] as const).filter((key) => group.spec[key] != null);
  if (given.length !== 1) {
    const who = quoted(group.spec.from ?? group.names[0]);
    throw new Fault(`${who} needs a "cost" or a "payoff"${given.length > 1 ? ', but not both' : ''}`, group.path);
  }
  const [key] = given;
  const value = group.spec[key]!;
  const context = { ...base, path: [...group.path, key], sign: key === 'cost' ? 1 : -1 };
  if (typeof value === 'number' || typeof value === 'string') return formulaCosts(value, context);
  const parts: MatrixCostSpec & Partial<FunctionCostSpec> = typeof value === 'function' ? { value } : value;
  if (!parts.value && !parts.reads && !parts.gradient) return matrixCosts(parts, context);
  if (!parts.value || parts.linear || parts.blocks) {
    throw new Fault(`"${key}" needs either "linear" and "blocks", or a function under "value"`, context.path);
  }
  return functionCosts({ ...parts, value: parts.value }, context);
}
