import type { NameSyntax } from '@kyfan/formula';
import { counted, type Label } from '@kyfan/game';
import { Fault } from '../../document/fault';
import { literalNumber } from '../literal';
import { Domain } from '../sets/domain';
import { ParameterTable } from '../sets/parameter-table';
import type { Rows } from '../players/rows';
import type { ParameterTableSpec, Quantity } from '../spec';
import { valueIn } from './data';
import type { Declaration } from './declaration';
import { Instances } from './definitions';
import { entryOf, entryText, type Found, textOf } from './lookup';
import type { Names } from './names';
import type { Scope } from './scope';

/** The values of parameters and of tables' columns, for one row at a time. */
export class Parameters {
  private readonly instances: Instances<Label>;
  private readonly tables = new Map<Declaration, Map<Domain, ParameterTable>>();
  private readonly attributeDomains = new Map<Declaration, Domain>();

  constructor(private readonly names: Names) {
    this.instances = new Instances(names, (declaration, scope, domain) => this.definition(declaration, scope, domain));
  }

  value(name: NameSyntax, found: Found, scope: Scope, isNumeric: boolean): Label {
    const { declaration, holder } = found;
    if (holder && holder === scope.rows) this.names.rowReads++;
    const domain = this.domainOf(found, scope);
    const entry = entryOf(name, domain, found, scope);
    if (declaration.kind === 'column') return holder!.group.table!.cell(declaration.name, holder!.list[0], isNumeric);
    const table = declaration.set ? undefined : this.tableOf(declaration, domain);
    const cell = declaration.set ? [entry, declaration.value as number] : table?.cellOf(entry);
    if (cell) {
      const source = table?.table ?? declaration.set!.table!;
      return isNumeric
        ? source.number(cell[0], cell[1], () => `, read as ${textOf(name, scope)}${scope.where}`)
        : source.cells(cell[1])[cell[0]];
    }
    const spec = declaration.value as ParameterTableSpec;
    if (table && spec.default == null) {
      const reason = `${entryText(name, domain.labelsAt(entry), scope)} is missing from ${spec.from}`;
      throw scope.fault(`${reason}; add it there, or give ${declaration.name} a "default"`, name.offset);
    }
    // A default that is a number is not kept for each of a sparse table's many missing entries.
    const plain = table && literalNumber(spec.default!);
    return plain ?? this.names.definitions.entry(this.instances.of(declaration, holder), entry);
  }

  domainOf({ declaration, holder }: Found, scope: Scope): Domain {
    if (!declaration.set) return this.names.definitions.domainOf(declaration, holder);
    let domain = this.attributeDomains.get(declaration);
    if (!domain) {
      domain = new Domain(
        [declaration.set.table!.headers[0] || 'k'],
        [this.names.sets.members(declaration.set, scope)],
      );
      this.attributeDomains.set(declaration, domain);
    }
    return domain;
  }

  /** Works out every entry, so that a fault is told even where no formula reads it. */
  check(declaration: Declaration, rows: Rows | undefined): void {
    const instance = this.instances.of(declaration, rows);
    if (this.tableOf(declaration, instance.domain)) return;
    this.names.checkExpansion(declaration, instance.domain, rows);
    for (let entry = 0; entry < instance.domain.size; entry++) this.names.definitions.entry(instance, entry);
  }

  private tableOf(declaration: Declaration, domain: Domain): ParameterTable | undefined {
    const { name, value, path } = declaration;
    if (typeof value !== 'object' || Array.isArray(value)) return undefined;
    let known = this.tables.get(declaration);
    if (!known) this.tables.set(declaration, (known = new Map()));
    let table = known.get(domain);
    if (!table)
      known.set(
        domain,
        (table = new ParameterTable(this.names.files.data(value as ParameterTableSpec, path), name, domain)),
      );
    return table;
  }

  private definition(declaration: Declaration, scope: Scope, domain: Domain): (entry: number) => Label {
    const { value, path } = declaration;
    const read = (written: Quantity, at: typeof path): ((entry: number) => Label) => {
      const syntax = at === path ? this.names.syntaxOf(declaration) : this.names.syntax(written, at);
      const own = this.names.scope(written, at, scope.view);
      return (entry) => valueIn(syntax, own.bindEntry(domain, entry));
    };
    if (typeof value !== 'object') return read(value as Quantity, path);
    if (!Array.isArray(value)) return read((value as ParameterTableSpec).default ?? 0, [...path, 'default']);
    const listed = (value as (Quantity | Quantity[])[]).flatMap((item, i) =>
      Array.isArray(item) ? item.map((entry, j) => read(entry, [...path, i, j])) : read(item, [...path, i]),
    );
    const width = domain.sets.at(-1)?.size;
    const ragged = value.findIndex((item) => Array.isArray(item) && item.length !== width);
    if (listed.length !== domain.size || (ragged >= 0 && domain.isProduct)) {
      const [size, has, at] =
        listed.length !== domain.size
          ? [domain.size, listed.length, path]
          : [width!, value[ragged].length, [...path, ragged]];
      throw new Fault(`this list needs ${counted(size, 'entry', 'entries')}, and has ${has}`, at);
    }
    return (entry) => listed[entry](entry);
  }
}
