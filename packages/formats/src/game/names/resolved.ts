import { constant, type Expression, type Leaf, leavesOf, substitute } from '@kyfan/formula';
import type { ProfileFunction } from '@kyfan/game';
import { Fault, type Path } from '../../document/fault';
import { type Group, who } from '../players/group';
import { agreed, type Rows } from '../players/rows';

/** A position among the coordinates of the player in question (`own`), or in the whole profile. */
export interface Coordinate extends Leaf {
  kind: 'own' | 'profile';
  index: number;
}

/** A parameter with a value for each row of a table. */
export interface Column extends Leaf {
  kind: 'column';
  name: string;
  at(row: number): number;
  /** Set for indexed or conditional data that is 0 in some rows. */
  hasZero?: boolean;
}

/** A sum over players whose term for each reads only its own coordinates and columns. */
export interface Sum extends Leaf {
  kind: 'sum';
  name: string;
  /** Counts the sums in the order in which they were met. */
  id: number;
  terms: Map<Rows, Resolved>;
  /** Whether it has an aggregate's name, in place of its text. */
  isNamed?: boolean;
  /**
   * Whether a multiple of it may be worked out from its total. That rounds otherwise than scaling each term, unless the
   * terms are bare variables, and games without indices must keep their fingerprints.
   */
  isScalable: boolean;
  /** Worked out when they are first needed: whether a term has a kink, and the sum as a function of the profile. */
  isKinked?: boolean;
  total?: ProfileFunction;
}

/** A sum as a player sees it who takes it as given. */
export interface Taken extends Leaf {
  kind: 'taken';
  sum: Sum;
}

export type Reference = Coordinate | Column | Sum | Taken;

/** A formula whose names have been looked up. One serves all the rows of a table. */
export type Resolved = Expression<Reference>;

export function coordinate(kind: Coordinate['kind'], index: number): Coordinate {
  return { op: 'leaf', kind, index, mark: 0 };
}

/** The formula with one row's parameters filled in. */
export function inRow(formula: Resolved, row: number): Resolved {
  return substitute<Reference, Reference>(formula, (leaf) => (leaf.kind === 'column' ? constant(leaf.at(row)) : leaf));
}

/** The value of a formula that reads no variable. */
export function valueInRow(formula: Resolved, row: number): number {
  if (formula.op === 'constant') return formula.value;
  if (formula.op === 'leaf' && formula.kind === 'column') return formula.at(row);
  const value = inRow(formula, row);
  return value.op === 'constant' ? value.value : NaN;
}

export function readsVariables(formula: Resolved): boolean {
  return formula.op !== 'constant' && leavesOf(formula).some((leaf) => leaf.kind !== 'column');
}

/** One player's term, as a formula of the profile. */
export function inProfile(formula: Resolved, group: Group, row: number): Resolved {
  return substitute<Reference, Reference>(formula, (leaf) => {
    if (leaf.kind === 'column') return constant(leaf.at(row));
    return leaf.kind === 'own' ? coordinate('profile', group.offsets[row] + leaf.index) : leaf;
  });
}

/** The group's rows whose coordinates in the profile are among the leaves. */
export function singledOut(leaves: Reference[], group: Group): Set<number> {
  const rows = new Set<number>();
  for (let k = 0; k < leaves.length; k++) {
    const leaf = leaves[k];
    if (leaf.kind === 'profile') rows.add(group.rowAt(leaf.index));
  }
  rows.delete(-1);
  return rows;
}

/**
 * The formula with the player's coordinates in the profile, such as its own `north.x`, seen as its own. `leaves` are the
 * formula's. A row that it singles out in this way differs from the others.
 */
export function asOwn(formula: Resolved, rows: Rows, leaves = leavesOf(formula)): Resolved {
  const { group } = rows;
  const row = rows.isSingle ? namedRow(leaves, rows) : agreedRow(singledOut(leaves, group), rows);
  if (row < 0) return formula;
  return substitute<Reference, Reference>(formula, (leaf) =>
    leaf.kind === 'profile' && group.rowAt(leaf.index) === row
      ? coordinate('own', leaf.index - group.offsets[row])
      : leaf,
  );
}

function namedRow(leaves: Reference[], { group: { offsets }, list: [row] }: Rows): number {
  const isOfRow = (leaf: Reference): boolean =>
    leaf.kind === 'profile' && leaf.index >= offsets[row] && leaf.index < offsets[row + 1];
  return leaves.some(isOfRow) ? row : -1;
}

function agreedRow(named: Set<number>, rows: Rows): number {
  return named.size > 0 ? agreed(rows, (member) => (named.has(member) ? member : -1)) : -1;
}

export function isOwn(leaf: Reference): boolean {
  return leaf.kind === 'own' || leaf.kind === 'column';
}

/** The values that a row gives to a formula's parameter slots. */
export function parametersInRow(columns: Column[], group: Group, row: number, path: Path): number[] {
  return columns.map(({ name, at }) => {
    if (Number.isFinite(at(row))) return at(row);
    throw new Fault(`${name} is ${at(row)} for ${who(group, row)}, and only a bound can be infinite`, path);
  });
}
