import type { Variable } from '@kyfan/game';
import { namedEntries, type Written } from '../document/entries';
import { quoted } from '../text/excerpt';
import { Fault, type Path } from '../document/fault';
import type { PlayerTable } from './player-table';
import type { PlayerSpec, Quantity, VariableSpec } from './spec';

/** A variable, and where it begins among its player's coordinates. */
export interface Declared extends Written<VariableSpec> {
  variable: Variable;
  at: number;
}

/** One entry under `players`: a single player, or the rows of a table, which share their formulas. */
export class Group {
  readonly parameters: Map<string, Written<Quantity>>;
  readonly variables = new Map<string, Declared>();
  /** The coordinates of each player. */
  size = 0;
  /** Where the first player's coordinates begin in the profile. */
  offset = 0;

  constructor(
    readonly spec: PlayerSpec,
    readonly path: Path,
    /** The first player's position in the game. */
    readonly first: number,
    readonly names: string[],
    readonly table?: PlayerTable,
  ) {
    this.parameters = namedEntries(spec.parameters, [...path, 'parameters']);
    for (const [name, { path: at }] of this.parameters) {
      if (table?.headers.has(name))
        throw new Fault(`${quoted(name)} is both a parameter and a column of ${spec.from}`, at, 'key');
    }
    for (const [name, { value, path: at }] of namedEntries(spec.variables, [...path, 'variables'])) {
      if (this.has(name)) {
        const other = this.parameters.has(name) ? 'a parameter' : `a column of ${spec.from}`;
        throw new Fault(`${quoted(name)} is both a variable and ${other}`, at, 'key');
      }
      const variable = { name, size: 1, vector: false, simplex: false };
      this.variables.set(name, { value: value ?? {}, path: at, variable, at: 0 });
    }
    if (this.variables.size === 0) throw new Fault('a player needs at least one variable', [...path, 'variables']);
  }

  has(name: string): boolean {
    return this.variables.has(name) || this.parameters.has(name) || this.table?.headers.has(name) === true;
  }

  everyName(): string[] {
    return [...new Set([...this.variables.keys(), ...this.parameters.keys(), ...(this.table?.headers.keys() ?? [])])];
  }
}

export function offsetOf(group: Group, row: number): number {
  return group.offset + row * group.size;
}

/** A player as a message names it. */
export function who(group: Group, row: number): string {
  return quoted(group.names[row]) + (group.table ? ` (${group.spec.from}, line ${group.table.lineOf(row)})` : '');
}
