import type { Label } from '@kyfan/game';
import { Fault, type Path } from '../../document/fault';
import { shown } from '../../text/label';
import { who } from '../players/group';
import type { Rows } from '../players/rows';
import type { Domain } from '../sets/domain';
import type { Names } from './names';

/** Whose formula it is, and how it sees the game. */
export interface View {
  rows?: Rows;
  /** A private formula may not read other players' parameters. */
  isPrivate?: boolean;
  /** The aggregates that it takes as given. Equal lists are one object. */
  takes?: Set<string>;
  /** In the term of a sum over players: the scope in which that term begins. */
  summedIn?: Scope;
}

/** A formula's text and place. */
export interface Source {
  text: string;
  path: Path;
  inKey?: boolean;
}

/** Where a formula is read: for whom, and with which values of its indices. */
export class Scope {
  constructor(
    readonly names: Names,
    readonly source: Source,
    readonly view: View,
    /** The innermost index and its value. Those further out are in `outer`. */
    private readonly name = '',
    private readonly label: Label = 0,
    readonly outer?: Scope,
  ) {}

  get rows(): Rows | undefined {
    return this.view.rows;
  }

  get path(): Path {
    return this.source.path;
  }

  /** ` at t = 1, k = "coal"`, or nothing where there is no index. */
  get at(): string {
    return this.outer ? `${this.outer.at ? `${this.outer.at},` : ' at'} ${this.name} = ${shown(this.label)}` : '';
  }

  get indexNames(): string[] {
    return this.outer ? [...this.outer.indexNames, this.name] : [];
  }

  /** The indices' values, and the row of a table if there is just one. */
  get where(): string {
    const { rows } = this;
    return this.at + (rows?.isSingle && rows.group.table ? ` for ${who(rows.group, rows.list[0])}` : '');
  }

  bind(name: string, label: Label): Scope {
    return new Scope(this.names, this.source, this.view, name, label, this);
  }

  /** With the indices of one of a domain's entries. */
  bindEntry(domain: Domain, entry: number): Scope {
    const { names } = domain;
    if (names.length === 0) return this;
    let scope = this.bind(names[0], domain.labelAt(entry, 0));
    for (let k = 1; k < names.length; k++) scope = scope.bind(names[k], domain.labelAt(entry, k));
    return scope;
  }

  /** The value of an index, if the name is one. */
  index(name: string): Label | undefined {
    return !this.outer ? undefined : this.name === name ? this.label : this.outer.index(name);
  }

  /** Whether one of the names is an index. */
  bindsAny(names: Set<string>): boolean {
    return this.outer !== undefined && (names.has(this.name) || this.outer.bindsAny(names));
  }

  with(view: View, source = this.source): Scope {
    return new Scope(this.names, source, view, this.name, this.label, this.outer);
  }

  /** For one of its rows. */
  inRow(row: number): Scope {
    const { rows, isPrivate, takes, summedIn } = this.view;
    return this.with({ rows: rows!.group.single(row), isPrivate, takes, summedIn });
  }

  /** For an index or a condition, which may read any player's data: it only decides what a formula reads. */
  get disclosed(): Scope {
    const { rows, isPrivate, takes, summedIn } = this.view;
    return isPrivate ? this.with({ rows, isPrivate: false, takes, summedIn }) : this;
  }

  within(offset: number | undefined): 'key' | number | undefined {
    return this.source.inKey ? 'key' : offset;
  }

  fault(reason: string, offset?: number): Fault {
    return new Fault(reason, this.path, this.within(offset));
  }
}
