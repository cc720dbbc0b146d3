import { binary, constant, type Formula, toFormula, unary } from '@kyfan/formula';
import { InputError } from '@kyfan/game';
import type { FormulaCost, Label, ProfileFunction, PublicPlayer, SeatNames, Term } from '@kyfan/game';
import { Fault } from '../document/fault';
import { Budget } from '../game/budget';
import type { Files } from '../game/files';
import { checkData, checkUnusedExpressions } from '../game/names/check-definitions';
import type { Declaration } from '../game/names/declaration';
import { expand } from '../game/names/expand';
import { Names } from '../game/names/names';
import { type Coordinate, coordinate, type Resolved } from '../game/names/resolved';
import { PlayerTables } from '../game/players/player-table';
import { Roster } from '../game/players/roster';
import { Domain, SCALAR } from '../game/sets/domain';
import { Members } from '../game/sets/members';
import type { CostFileSpec, GameSpec, SetSpec } from '../game/spec';
import { ownerIn } from './seat-name';

type Tables = Pick<Files, 'data'>;

const NO_TABLES: Tables = {
  data(_, path) {
    throw new Fault('no table can be read here', path);
  },
};

/** A cost that reads no table. It touches no file, so a browser can run it. */
export function compileCost(player: PublicPlayer, seat: SeatNames, spec: CostFileSpec): FormulaCost {
  try {
    return ownFormula(player, seat, spec, NO_TABLES);
  } catch (error) {
    throw error instanceof Fault ? new InputError(error.message) : error;
  }
}

/**
 * Reads an owner's cost as the one cost in a small game whose other names are the seat's, with their entries given.
 * So it has all the language of game files. A fault's path leads into `spec`.
 */
export function ownFormula(player: PublicPlayer, seat: SeatNames, spec: CostFileSpec, tables: Tables): FormulaCost {
  const key = keyOfCost(spec);
  const slots = player.lower.length + player.reads.length;
  const onSlots = (formula: Resolved): Formula => toFormula(formula, slots, (leaf) => (leaf as Coordinate).index);
  try {
    const names = namesOf(player, seat, spec, tables as Files);
    const [rows, path] = [names.roster.groups[0].all, ['players', 0, key]];
    checkData(names);
    const cost = expand(names.syntax(spec[key]!, path), names.scope(spec[key], path, { rows, isPrivate: true }));
    checkUnusedExpressions(names);
    if (cost.op === 'constant' && !Number.isFinite(cost.value)) throw new Fault('a cost must be finite', path);
    const shares = seat.shares.map(({ input, sum }) => ({ input, formula: onSlots(expressionOf(sum)) }));
    return { kind: 'formula', formula: onSlots(key === 'cost' ? cost : unary('negate', cost)), parameters: [], shares };
  } catch (error) {
    throw error instanceof Fault ? new Fault(error.message, error.path.slice(2), error.within) : error;
  }
}

export function keyOfCost(spec: { cost?: unknown; payoff?: unknown }): 'cost' | 'payoff' {
  const given = (['cost', 'payoff'] as const).filter((key) => spec[key] != null);
  if (given.length !== 1) throw new Fault(`give a "cost" or a "payoff"${given.length ? ', but not both' : ''}`, []);
  return given[0];
}

function namesOf(
  player: PublicPlayer,
  seat: SeatNames,
  { sets, parameters, expressions }: CostFileSpec,
  files: Files,
): Names {
  const variables = new Map([[player.name, player.variables.map(({ name }) => name)]]);
  for (const [owner, name] of seat.names.flatMap(({ name }) => [ownerIn(name)].filter((pair) => pair !== undefined))) {
    if (owner !== player.name) variables.set(owner, [...(variables.get(owner) ?? []), name]);
  }
  const game: GameSpec = {
    sets: Object.fromEntries(seat.sets.map(({ name, members }) => [name, setSpecOf(members)])),
    players: Array.from(variables, ([name, list], k) => ({
      name,
      variables: Object.fromEntries(list.map((variable) => [variable, {}])),
      ...(k === 0 && { sets, parameters, expressions }),
    })),
  };
  const budget = new Budget();
  const names = new Names(game, new Roster(game.players, new PlayerTables(game, files), budget), files, budget);
  names.seatSums = new Map();
  for (const { name: whole, keys, entries } of seat.names) {
    const values = entries.map(expressionOf);
    const [owner, name] = ownerIn(whole) ?? [player.name, whole];
    const group = variables.get(owner)!.includes(name) ? names.roster.player(owner)!.group : undefined;
    const isData = values.every((value) => value.op === 'constant');
    const given = { domain: domainOf(keys), values: isData ? values.map(({ value }) => value) : values };
    const declaration: Declaration = {
      kind: isData ? 'parameter' : group ? 'expression' : 'aggregate',
      name,
      value: 0,
      path: [],
      group,
      given,
    };
    if (name.endsWith(')')) names.seatSums.set(name, values[0]);
    else (group ?? names).declared.set(name, declaration);
  }
  return names;
}

/** A range stays one, so that a table may run on beyond it. */
function setSpecOf(members: Label[]): SetSpec {
  const [first] = members;
  const isRange =
    typeof first === 'number' && Number.isInteger(first) && members.every((member, k) => member === first + k);
  return isRange ? `${first}..${members.at(-1)}` : members;
}

function domainOf(keys: Label[][] | undefined): Domain {
  if (!keys) return SCALAR;
  const axes = (keys[0] ?? [0]).map((_, k) => new Members([...new Set(keys.map((key) => key[k]))]));
  return new Domain(
    axes.map((_, k) => String.fromCharCode('i'.charCodeAt(0) + k)),
    axes,
    keys.flat(),
  );
}

function expressionOf({ constant: first, index, coefficient, terms }: ProfileFunction): Resolved {
  const linear = index.map((slot, k): Resolved =>
    binary('multiply', constant(coefficient[k]), coordinate('profile', slot)),
  );
  return [...linear, ...terms.map(termOf)].reduce<Resolved>((sum, part) => binary('add', sum, part), constant(first));
}

function termOf({ formula, variables, parameters }: Term): Resolved {
  const slots: Resolved[] = [...variables.map((slot) => coordinate('profile', slot)), ...parameters.map(constant)];
  const parts: Resolved[] = [];
  for (const step of formula.steps) {
    if (step.op === 'constant') parts.push(constant(step.value));
    else if (step.op === 'slot') parts.push(slots[step.slot]);
    else parts.push('b' in step ? binary(step.op, parts[step.a], parts[step.b]) : unary(step.op, parts[step.a]));
  }
  return parts.at(-1)!;
}
