import { didYouMean, parseSet, type SetSyntax } from '@kyfan/formula';
import { InputError, type Label } from '@kyfan/game';
import { namedEntries, type Written } from '../../document/entries';
import { Fault } from '../../document/fault';
import type { DataTable } from '../../tables/data-table';
import { quoted } from '../../text/excerpt';
import { labelOf, shown } from '../../text/label';
import { numberIn } from '../names/data';
import type { Names } from '../names/names';
import type { Scope } from '../names/scope';
import type { Group } from '../players/group';
import type { GameSpec, SetSpec } from '../spec';
import { enumerate } from './enumerate';
import { Members } from './members';

export interface SetDeclaration extends Written<SetSpec> {
  name: string;
  group?: Group;
  table?: DataTable;
  syntax?: ReturnType<typeof parseSet>;
}

/** The sets of a game and of its players, each worked out when it is first used. */
export class Sets {
  private readonly declared = new Map<Group | undefined, Map<string, SetDeclaration>>();

  constructor(
    spec: GameSpec,
    private readonly names: Names,
  ) {
    for (const group of [undefined, ...names.roster.groups]) {
      const written = namedEntries((group?.spec ?? spec).sets, [...(group?.path ?? []), 'sets']);
      const sets = new Map<string, SetDeclaration>();
      for (const [name, { value, path }] of written) {
        if (name === 'players') throw new Fault('"players" is already the set of all players', path, 'key');
        const table = typeof value === 'object' && 'from' in value ? names.files.data(value, path) : undefined;
        sets.set(name, { name, value, path, group, table });
      }
      if (sets.size > 0) this.declared.set(group, sets);
    }
  }

  /** Those of a group, or of the game. */
  declaredBy(group?: Group): SetDeclaration[] {
    return [...(this.declared.get(group)?.values() ?? [])];
  }

  /** A player's own set hides the game's of the same name. */
  find(name: string, group?: Group): SetDeclaration | undefined {
    return this.declared.get(group)?.get(name) ?? this.declared.get(undefined)?.get(name);
  }

  /** For a scope with at most one row. */
  membersOf(set: SetSyntax, scope: Scope, name?: string): Members {
    if (set.name === undefined) return this.range(set, scope, name);
    if (set.name === 'players' && this.names.seatSums) {
      throw scope.fault("one seat cannot go through all players; use the game's aggregates", set.offset);
    }
    if (set.name === 'players') return this.names.roster.members;
    const declaration = this.find(set.name, scope.rows?.group);
    if (!declaration) throw scope.fault(this.unknown(set.name, scope), set.offset);
    return this.members(declaration, scope);
  }

  members(declaration: SetDeclaration, reader: Scope): Members {
    const { name, value, path, group, table } = declaration;
    return this.names.definitions.forRow(declaration, group && reader.rows, () => {
      if (table) return membersIn(table, name);
      if (typeof value !== 'string') return listed(declaration);
      const scope = this.names.scope(value, path, { rows: group && reader.rows });
      const syntax = (declaration.syntax ??= this.names.parse(parseSet, value, path));
      if (!('indices' in syntax)) return this.membersOf(syntax, scope, name);
      if (syntax.indices.length > 1) {
        const reason = 'a set has single members; give a declaration two indices and a condition instead';
        throw scope.fault(reason, syntax.indices[1].offset);
      }
      const domain = enumerate(syntax, scope);
      return new Members(domain.indices[0].labels, name, domain.sets[0]);
    });
  }

  private range({ from, to, offset }: SetSyntax & { name?: undefined }, scope: Scope, name?: string): Members {
    const [first, last] = [numberIn(from, scope), numberIn(to, scope)];
    if (!Number.isSafeInteger(first) || !Number.isSafeInteger(last)) {
      throw scope.fault(
        `the ends of a range must be whole numbers, and these are ${first} and ${last}${scope.where}`,
        offset,
      );
    }
    const size = Math.max(0, last - first + 1);
    this.names.budget.members.check(size, scope.path, scope.within(offset));
    return new Members({ first, size }, name);
  }

  private unknown(name: string, scope: Scope): string {
    const keeper = [...this.declared].find(([, sets]) => sets.has(name))?.[0];
    if (keeper)
      return `the set ${quoted(name)} belongs to ${quoted(keeper.names[0])}; declare it under the game's "sets"`;
    if (this.names.declared.has(name)) return `${quoted(name)} is not a set; write 1..${name} for a range`;
    const known = [
      ...new Set([...this.declaredBy(scope.rows?.group), ...this.declaredBy()].map((set) => set.name)),
      'players',
    ];
    return `unknown set ${quoted(name)}${didYouMean(name, known) || `; the sets are ${known.slice(0, 12).join(', ')}`}`;
  }
}

function listed({ name, value, path }: SetDeclaration): Members {
  const members = new Set<Label>();
  (value as Label[]).forEach((written, k) => {
    const member = typeof written === 'number' ? written + 0 : labelOf(written.normalize().trim());
    if (/^-?\d+\s*\.\.\s*\w+$/.test(`${member}`)) throw new Fault('write a range without the brackets', [...path, k]);
    if (members.has(member)) throw new Fault(`${shown(member)} is given twice`, [...path, k]);
    members.add(member);
  });
  return new Members([...members], name);
}

/** A member's position is its row. */
function membersIn(table: DataTable, name: string): Members {
  if (typeof labelOf(table.headers[0]) === 'number') {
    throw new InputError(`the table of ${quoted(name)} needs a header that names its columns`, table.headerPlace());
  }
  table.refuseSummary(0);
  table.doubtRowNumbers();
  const rows = new Map<Label, number>();
  for (let row = 0; row < table.size; row++) {
    const member = table.label(row, 0);
    if (member === '') throw new InputError(`this row names no member of ${quoted(name)}`, table.place(row, 0));
    if (rows.has(member)) {
      const reason = `${shown(member)} is already a member of ${quoted(name)}, on line ${table.line(rows.get(member)!)}`;
      throw new InputError(reason, table.place(row, 0));
    }
    rows.set(member, row);
  }
  return new Members([...rows.keys()], name);
}
