import { constant, type Expression, leavesOf, substitute } from '@kyfan/formula';
import { Fault, type Path } from '../document/fault';
import { type Group, offsetOf, who } from './group';

/** A position among the coordinates of the player in question (`own`), or in the whole profile. */
export interface Coordinate {
  op: 'leaf';
  kind: 'own' | 'profile';
  index: number;
}

/** A parameter with a value for each row of a table. */
export interface Column {
  op: 'leaf';
  kind: 'column';
  name: string;
  values: Float64Array;
}

/** A sum over players whose term for each reads only its own coordinates and columns. */
export interface Sum {
  op: 'leaf';
  kind: 'sum';
  name: string;
  terms: Map<Group, Resolved>;
}

export type Reference = Coordinate | Column | Sum;

/** A formula whose names have been looked up. One serves all the rows of a table. */
export type Resolved = Expression<Reference>;

export function coordinate(kind: Coordinate['kind'], index: number): Coordinate {
  return { op: 'leaf', kind, index };
}

/** The formula with one row's parameters filled in. */
export function inRow(formula: Resolved, row: number): Resolved {
  return substitute<Reference, Reference>(formula, (leaf) =>
    leaf.kind === 'column' ? constant(leaf.values[row]) : leaf,
  );
}

/** The value of a formula that reads no variable. */
export function valueInRow(formula: Resolved, row: number): number {
  if (formula.op === 'leaf' && formula.kind === 'column') return formula.values[row];
  const value = inRow(formula, row);
  return value.op === 'constant' ? value.value : NaN;
}

export function readsVariables(formula: Resolved): boolean {
  return formula.op !== 'constant' && leavesOf(formula).some((leaf) => leaf.kind !== 'column');
}

/** One player's term, as a formula of the profile. */
export function inProfile(formula: Resolved, group: Group, row: number): Resolved {
  return substitute<Reference, Reference>(formula, (leaf) => {
    if (leaf.kind === 'column') return constant(leaf.values[row]);
    return leaf.kind === 'own' ? coordinate('profile', offsetOf(group, row) + leaf.index) : leaf;
  });
}

/** The formula with the player's coordinates in the profile, such as its own `north.x`, seen as its own. */
export function asOwn(formula: Resolved, group: Group, row: number): Resolved {
  const offset = offsetOf(group, row);
  return substitute<Reference, Reference>(formula, (leaf) =>
    leaf.kind === 'profile' && leaf.index >= offset && leaf.index < offset + group.size
      ? coordinate('own', leaf.index - offset)
      : leaf,
  );
}

/** The values that a row gives to a formula's parameter slots. */
export function parametersInRow(columns: Column[], group: Group, row: number, path: Path): number[] {
  return columns.map(({ name, values }) => {
    if (Number.isFinite(values[row])) return values[row];
    throw new Fault(`${name} is ${values[row]} for ${who(group, row)}, and only a bound can be infinite`, path);
  });
}
