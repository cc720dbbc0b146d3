import { counted, type Constraint, type PublicPlayer } from '@kyfan/game';
import { quoted } from '../text/excerpt';
import { Fault, type Path } from '../document/fault';
import { type Declared, type Group, offsetOf, who } from './group';
import type { Names, Scope } from './names';
import { valueInRow } from './resolved';
import type { Quantities, Quantity } from './spec';

/** Gives every variable its size and place, and returns the length of the profile. */
export function layOut(names: Names): number {
  let dimension = 0;
  for (const group of names.roster.groups) {
    for (const declared of group.variables.values()) {
      shape(declared, group, names);
      names.budget.spend('variables', declared.variable.size * group.names.length, [...declared.path, 'size']);
      declared.at = group.size;
      group.size += declared.variable.size;
    }
    group.offset = dimension;
    dimension += group.size * group.names.length;
  }
  return dimension;
}

function shape({ value, path, variable }: Declared, group: Group, names: Names): void {
  const simplex = String(value.simplex ?? false).toLowerCase();
  if (!/^(true|false|yes|no)$/.test(simplex)) throw new Fault('"simplex" must be true or false', [...path, 'simplex']);
  variable.simplex = simplex === 'true' || simplex === 'yes';
  const listed = [value.labels, value.min, value.max, value.start].find(Array.isArray)?.length;
  const size = value.size ?? listed;
  if (size === undefined && variable.simplex) throw new Fault('a simplex needs a size', path);
  if (size === undefined) return;
  const formula = names.quantity(size, [...path, 'size'], { group });
  if (formula.op !== 'constant' || !Number.isInteger(formula.value) || formula.value < 1) {
    const same = formula.op === 'constant' ? '' : ', the same for each row';
    throw new Fault(`the size of ${quoted(variable.name)} must be a whole number from 1 up${same}`, [...path, 'size']);
  }
  variable.size = formula.value;
  variable.vector = true;
  if (!value.labels) return;
  if (value.labels.length !== variable.size) throw wrongLength(value.labels, variable.size, [...path, 'labels']);
  variable.labels = value.labels.map(String);
}

function wrongLength(list: unknown[], size: number, path: Path): Fault {
  return new Fault(`this list needs ${counted(size, 'entry', 'entries')}, and has ${list.length}`, path);
}

/** Reads one value for all `size` entries, or a list of them, to give entry k for a row of a table. */
export function vectorOf(
  value: Quantities,
  size: number,
  path: Path,
  names: Names,
  scope: Scope = {},
): (k: number, row: number) => number {
  if (Array.isArray(value) && value.length !== size) throw wrongLength(value, size, path);
  const read = (entry: Quantity, at: Path): ((row: number) => number) => {
    const formula = names.quantity(entry, at, scope);
    return (row) => {
      const number = valueInRow(formula, row);
      if (Number.isNaN(number)) throw new Fault(`this has no value for ${who(scope.group!, row)}`, at);
      return number;
    };
  };
  const entries = Array.isArray(value) ? value.map((entry, k) => read(entry, [...path, k])) : [read(value, path)];
  return (k, row) => entries[Array.isArray(value) ? k : 0](row);
}

/** The group's players with their bounds and weights. Their constraints and what they read come later. */
export function publicPlayers(group: Group, names: Names): PublicPlayer[] {
  const variables = [...group.variables.values()].map(({ variable }) => variable);
  const weightPath = [...group.path, 'weight'];
  const weightOf = vectorOf(group.spec.weight ?? 1, 1, weightPath, names, { group });
  const maximizes = group.spec.payoff != null;
  const filled = (value: number): number[] => new Array<number>(group.size).fill(value);
  const players = group.names.map((name, row): PublicPlayer => {
    const weight = weightOf(0, row);
    if (!(weight > 0 && weight < Infinity)) {
      throw new Fault(`the weight of ${who(group, row)} must be a positive number, not ${weight}`, weightPath);
    }
    const [lower, upper, start] = [filled(-Infinity), filled(Infinity), filled(NaN)];
    return {
      name,
      variables,
      offset: offsetOf(group, row),
      lower,
      upper,
      start,
      constraints: [],
      weight,
      maximizes,
      reads: [],
    };
  });
  for (const declared of group.variables.values()) bound(declared, group, players, names);
  return players;
}

function bound({ value, path, variable, at }: Declared, group: Group, players: PublicPlayer[], names: Names): void {
  const read = (key: 'min' | 'max' | 'start', absent: number): ((k: number, row: number) => number) =>
    value[key] == null ? () => absent : vectorOf(value[key]!, variable.size, [...path, key], names, { group });
  const [minOf, maxOf, startOf] = [read('min', -Infinity), read('max', Infinity), read('start', NaN)];
  const entry = (k: number): string => (variable.vector ? `${variable.name}[${k + 1}]` : variable.name);
  players.forEach((player, row) => {
    for (let k = 0; k < variable.size; k++) {
      const [min, max, start] = [minOf(k, row), maxOf(k, row), startOf(k, row)];
      if (min > max || min === Infinity || max === -Infinity) {
        throw new Fault(
          `${entry(k)} of ${who(group, row)} has no possible value: its min is ${min} and its max is ${max}`,
          path,
        );
      }
      if (Math.abs(start) === Infinity)
        throw new Fault(`the start of ${who(group, row)} must be finite`, [...path, 'start']);
      const [lower, upper] = variable.simplex ? [0, 1] : [min, max];
      player.lower[at + k] = lower;
      player.upper[at + k] = upper;
      player.start[at + k] = Math.min(Math.max(start, lower), upper);
      if (min > lower) player.constraints.push(side(`${player.name}: ${entry(k)} >= ${min}`, at + k, -1, min));
      if (max < upper) player.constraints.push(side(`${player.name}: ${entry(k)} <= ${max}`, at + k, 1, -max));
    }
  });
}

/** A simplex keeps the bounds 0 and 1, so a tighter one is a constraint. */
function side(name: string, index: number, coefficient: number, constant: number): Constraint {
  return { name, equality: false, g: { constant, index: [index], coefficient: [coefficient], terms: [] } };
}
