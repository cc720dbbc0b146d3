import { didYouMean, unary } from '@kyfan/formula';
import { type CostDescription, type Game, InputError, type PublicPlayer } from '@kyfan/game';
import { matrixCosts } from './blocks';
import { addOwnConstraints, sharedConstraints } from './constraints';
import { quoted } from '../text/excerpt';
import { Fault } from '../document/fault';
import type { Files } from './files';
import { Aggregates, formulaCosts } from './formula-cost';
import { functionCosts } from './function-cost';
import type { Group } from './group';
import { Budget } from './budget';
import { Names } from './names';
import { PlayerTables } from './player-table';
import { Roster } from './roster';
import type { FunctionCostSpec, GameSpec, MatrixCostSpec } from './spec';
import { layOut, publicPlayers } from './variables';

/** Turns a validated spec into a game's public and private halves. */
export function buildGame(spec: GameSpec, untitled: string, files: Files, overrides: Record<string, number>): Game {
  const budget = new Budget();
  const roster = new Roster(spec.players, new PlayerTables(spec, files), budget);
  const names = new Names(spec, roster, files, budget);
  override(names, overrides);
  const dimension = layOut(names);
  names.checkDefinitions();

  const aggregates = new Aggregates(dimension, names);
  const halves = roster.groups.map((group) => {
    const players = publicPlayers(group, names);
    const costs = costsOf(group, players, names, aggregates);
    addOwnConstraints(group, players, names);
    return { players, costs };
  });
  const players = halves.flatMap((half) => half.players);
  const shared = sharedConstraints(spec.shared, players, names);
  return {
    public: {
      name: String(spec.name ?? '').trim() || untitled,
      dimension,
      players,
      aggregates: aggregates.list,
      shared,
    },
    costs: halves.flatMap((half) => half.costs),
  };
}

function override({ parameters }: Names, overrides: Record<string, number>): void {
  for (const [name, value] of Object.entries(overrides)) {
    const parameter = parameters.get(name.normalize());
    if (!parameter) {
      const known = parameters.size > 0 ? `; it has ${[...parameters.keys()].slice(0, 12).join(', ')}` : '';
      throw new InputError(`the game has no parameter ${quoted(name)}${didYouMean(name, parameters.keys()) || known}`);
    }
    if (typeof value !== 'number' || Number.isNaN(value))
      throw new InputError(`parameter ${quoted(name)} must be a number`);
    parameter.value = value;
  }
}

function costsOf(group: Group, players: PublicPlayer[], names: Names, aggregates: Aggregates): CostDescription[] {
  const given = (['cost', 'payoff'] as const).filter((key) => group.spec[key] != null);
  if (given.length !== 1) {
    const who = quoted(group.spec.from ?? group.names[0]);
    throw new Fault(`${who} needs a "cost" or a "payoff"${given.length > 1 ? ', but not both' : ''}`, group.path);
  }
  const [key] = given;
  const [value, path, sign] = [group.spec[key]!, [...group.path, key], key === 'cost' ? 1 : -1];
  if (typeof value === 'number' || typeof value === 'string') {
    const formula = names.formula(value, path, { group, private: true });
    return formulaCosts(sign > 0 ? formula : unary('negate', formula), path, group, players, names, aggregates);
  }
  const parts: MatrixCostSpec & Partial<FunctionCostSpec> = typeof value === 'function' ? { value } : value;
  if (!parts.value && !parts.reads && !parts.gradient) return matrixCosts(parts, sign, path, group, players, names);
  if (!parts.value || parts.linear || parts.blocks) {
    throw new Fault(`"${key}" needs either "linear" and "blocks", or a function under "value"`, path);
  }
  return functionCosts({ ...parts, value: parts.value }, sign, path, group, players, names, aggregates);
}
