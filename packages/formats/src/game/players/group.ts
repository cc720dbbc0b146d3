import type { Variable } from '@kyfan/game';
import { namedEntries } from '../../document/entries';
import { Fault, type Path } from '../../document/fault';
import { quoted } from '../../text/excerpt';
import { type Declaration, declare } from '../names/declaration';
import type { Domain } from '../sets/domain';
import type { PlayerSpec } from '../spec';
import type { PlayerTable } from './player-table';
import { Rows } from './rows';

/** A variable, its entries, and where it begins among its player's coordinates. */
export interface Placed {
  variable: Variable;
  domain: Domain;
  at: number;
}

/** The coordinates of rows whose variables have the same entries. */
export interface Layout {
  rows: Rows;
  size: number;
  variables: Map<string, Placed>;
}

/** One entry under `players`: a single player, or the rows of a table, which share their formulas. */
export class Group {
  /** Its parameters, variables and expressions, and its table's columns. */
  readonly declared = new Map<string, Declaration>();
  readonly variables: Declaration[];
  readonly all: Rows;
  /** Its rows, split by their layouts once those are known. */
  classes: Rows[];
  /** For each row. */
  readonly layouts: Layout[] = [];
  /** Where each row's coordinates begin in the profile, and where the last one's end. */
  readonly offsets: number[] = [];
  private readonly singles: Rows[] = [];

  constructor(
    readonly spec: PlayerSpec,
    readonly path: Path,
    /** The first player's position in the game. */
    readonly first: number,
    readonly names: string[],
    readonly table?: PlayerTable,
  ) {
    this.all = new Rows(this, [...names.keys()], !table);
    this.classes = [this.all];
    for (const name of table?.headers.keys() ?? [])
      this.declared.set(name, { kind: 'column', name, value: name, path, group: this });
    for (const kind of ['parameter', 'variable', 'expression'] as const) {
      for (const [key, written] of namedEntries<unknown>(spec[`${kind}s`], [...path, `${kind}s`])) {
        declare(this.declared, kind, key, written, this);
      }
    }
    this.variables = [...this.declared.values()].filter(({ kind }) => kind === 'variable');
    if (this.variables.length === 0) throw new Fault('a player needs at least one variable', [...path, 'variables']);
  }

  single(row: number): Rows {
    if (!this.table) return this.all;
    if (this.singles.length === 0) this.singles.length = this.names.length;
    return (this.singles[row] ??= new Rows(this, [row], true));
  }

  rows(list: number[]): Rows {
    return list.length === 1 ? this.single(list[0]) : new Rows(this, list, false);
  }

  /** The row that has a coordinate of the profile, or −1. */
  rowAt(index: number): number {
    const { offsets } = this;
    let low = 0;
    let high = this.names.length;
    if (index < offsets[low] || index >= offsets[high]) return -1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (offsets[middle] <= index) low = middle;
      else high = middle;
    }
    return low;
  }
}

export function layoutOf({ group, list }: Rows): Layout {
  return group.layouts[list[0]];
}

/** A player as a message names it. */
export function who(group: Group, row: number): string {
  return quoted(group.names[row]) + (group.table ? ` (${group.spec.from}, line ${group.table.lineOf(row)})` : '');
}
