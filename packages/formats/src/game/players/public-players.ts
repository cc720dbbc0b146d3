import type { Constraint, PublicPlayer } from '@kyfan/game';
import { Fault, type Path } from '../../document/fault';
import type { Declaration } from '../names/declaration';
import { entryName } from '../names/definitions';
import type { Names } from '../names/names';
import { type Resolved, valueInRow } from '../names/resolved';
import type { View } from '../names/scope';
import type { Domain } from '../sets/domain';
import type { Quantities, Quantity } from '../spec';
import { type Group, layoutOf, who } from './group';
import type { Rows } from './rows';
import { variableSpec, wrongLength } from './variables';

/**
 * Reads one value for all `size` entries, or a list of them, to give entry k for a row of a table. The values may use
 * the indices of a `domain`.
 */
export function vectorOf(
  value: Quantities,
  size: number,
  path: Path,
  names: Names,
  view: View = {},
  domain?: Domain,
): (k: number, row: number) => number {
  if (Array.isArray(value) && value.length !== size) throw wrongLength(value.length, size, path);
  const pathOf = (k: number): Path => (Array.isArray(value) ? [...path, k] : path);
  const reader = (written: Quantity, at: Path): ((k: number) => Resolved) => {
    const [syntax, scope] = [names.syntax(written, at), names.scope(written, at, view)];
    if (domain && syntax.op !== 'constant') return (k) => names.quantity(syntax, scope.bindEntry(domain, k));
    const formula = names.quantity(syntax, scope);
    return () => formula;
  };
  const common = Array.isArray(value) ? undefined : reader(value, path);
  const formulas = Array.from({ length: size }, (_, k) => (common ?? reader((value as Quantity[])[k], pathOf(k)))(k));
  return (k, row) => {
    const number = valueInRow(formulas[k], row);
    if (Number.isNaN(number))
      throw new Fault(`this has no value${view.rows ? ` for ${who(view.rows.group, row)}` : ''}`, pathOf(k));
    return number;
  };
}

/** The group's players with their bounds and weights. Their constraints and what they read come later. */
export function publicPlayers(group: Group, names: Names): PublicPlayer[] {
  const weightPath = [...group.path, 'weight'];
  const weightOf = vectorOf(group.spec.weight ?? 1, 1, weightPath, names, { rows: group.all });
  const maximizes = group.spec.payoff != null;
  const players = new Array<PublicPlayer>(group.names.length);
  for (const rows of group.classes) {
    const layout = layoutOf(rows);
    const variables = [...layout.variables.values()].map(({ variable }) => variable);
    const filled = (value: number): number[] => new Array<number>(layout.size).fill(value);
    for (const row of rows.list) {
      const weight = weightOf(0, row);
      if (!(weight > 0 && weight < Infinity)) {
        throw new Fault(`the weight of ${who(group, row)} must be a positive number, not ${weight}`, weightPath);
      }
      const [name, offset] = [group.names[row], group.offsets[row]];
      const [lower, upper, start] = [filled(-Infinity), filled(Infinity), filled(NaN)];
      players[row] = { name, variables, offset, lower, upper, start, constraints: [], weight, maximizes, reads: [] };
    }
    for (const declaration of group.variables) bound(declaration, rows, players, names);
  }
  return players;
}

function bound(declaration: Declaration, rows: Rows, players: PublicPlayer[], names: Names): void {
  const { path, over } = declaration;
  const value = variableSpec(declaration);
  const { variable, domain, at } = layoutOf(rows).variables.get(declaration.name)!;
  const read = (key: 'min' | 'max' | 'start', absent: number): ((k: number, row: number) => number) =>
    value[key] == null
      ? () => absent
      : vectorOf(value[key]!, variable.size, [...path, key], names, { rows }, over && domain);
  const [minOf, maxOf, startOf] = [read('min', -Infinity), read('max', Infinity), read('start', NaN)];
  const entry = (k: number): string => entryName(variable.name, domain, k);
  for (const row of rows.list) {
    const player = players[row];
    for (let k = 0; k < variable.size; k++) {
      const min = minOf(k, row);
      const max = maxOf(k, row);
      const start = startOf(k, row);
      if (min > max || min === Infinity || max === -Infinity) {
        throw new Fault(
          `${entry(k)} of ${who(rows.group, row)} has no possible value: its min is ${min} and its max is ${max}`,
          path,
        );
      }
      if (Math.abs(start) === Infinity)
        throw new Fault(`the start of ${who(rows.group, row)} must be finite`, [...path, 'start']);
      const lower = variable.simplex ? 0 : min;
      const upper = variable.simplex ? 1 : max;
      player.lower[at + k] = lower;
      player.upper[at + k] = upper;
      player.start[at + k] = Math.min(Math.max(start, lower), upper);
      if (min > lower) player.constraints.push(side(`${player.name}: ${entry(k)} >= ${min}`, at + k, -1, min));
      if (max < upper) player.constraints.push(side(`${player.name}: ${entry(k)} <= ${max}`, at + k, 1, -max));
    }
  }
}

/** A simplex keeps the bounds 0 and 1, so a tighter one is a constraint. */
function side(name: string, index: number, coefficient: number, constant: number): Constraint {
  return { name, equality: false, g: { constant, index: [index], coefficient: [coefficient], terms: [] } };
}
