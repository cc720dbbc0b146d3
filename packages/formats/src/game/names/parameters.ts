import type { NameSyntax } from '@kyfan/formula';
import type { Label } from '@kyfan/game';
import type { Path } from '../../document/fault';
import { literalNumber } from '../literal';
import { wrongLength } from '../players/variables';
import { Domain, SCALAR } from '../sets/domain';
import { ParameterTable } from '../sets/parameter-table';
import type { Rows } from '../players/rows';
import type { ParameterTableSpec, Quantities, Quantity } from '../spec';
import { valueIn } from './data';
import type { Declaration } from './declaration';
import { Instances } from './definitions';
import { checkWork } from './least-work';
import { entryOf, entryText, type Found, textOf } from './lookup';
import type { Names } from './names';
import type { Scope } from './scope';

/** A parameter or a column, as one holder has it. */
interface Data {
  holder: Rows | undefined;
  domain: Domain;
  /** The entries that stand in a table. */
  cells?: Pick<ParameterTable, 'valueAt' | 'numberAt'>;
  /** A default that is a plain number, which is then not kept for each missing entry. */
  fallback?: number;
}

/** The values of parameters and of tables' columns, for one row at a time. */
export class Parameters {
  private readonly instances: Instances<Label>;
  private readonly tables = new Map<Declaration, Map<Domain, ParameterTable>>();
  /** For the holder that was last asked about. */
  private readonly recent = new Map<Declaration, Data>();

  constructor(private readonly names: Names) {
    this.instances = new Instances(names, (declaration, scope, domain) => this.definition(declaration, scope, domain));
  }

  value(name: NameSyntax, found: Found, scope: Scope, isNumeric: boolean): Label {
    const { declaration, holder } = found;
    if (holder && holder === scope.rows) this.names.rowReads++;
    if (declaration.kind === 'column') {
      entryOf(name, SCALAR, found, scope);
      return holder!.group.table!.cell(declaration.name, holder!.list[0], isNumeric);
    }
    const { domain, cells, fallback } = this.dataOf(found);
    const entry = entryOf(name, domain, found, scope);
    const value = cells?.valueAt(entry) ?? fallback;
    if (typeof value === 'string' && isNumeric)
      return cells!.numberAt(entry, `, read as ${textOf(name, scope)}${scope.where}`);
    if (value !== undefined) return value;
    const spec = declaration.value as ParameterTableSpec;
    if (!cells || spec.default != null)
      return this.names.definitions.entry(this.instances.of(declaration, holder), entry);
    const reason = `${entryText(name, domain.labelsAt(entry), scope)} is missing from ${spec.from}`;
    throw scope.fault(`${reason}; add it there, or give ${declaration.name} a "default"`, name.offset);
  }

  /** Reads a parameter at labels that differ from these in index k, wherever its table or its default has a plain number. */
  tabulated(found: Found, labels: Label[], k: number): (label: Label) => number | undefined {
    const { domain, cells, fallback } = this.dataOf(found);
    const find = domain.along(labels, k);
    return (label) => {
      const entry = cells ? find(label) : -1;
      const value = entry < 0 ? undefined : (cells!.valueAt(entry) ?? fallback);
      return typeof value === 'number' ? value : undefined;
    };
  }

  domainOf({ declaration, holder }: Found): Domain {
    const { set } = declaration;
    if (!set) return this.names.definitions.domainOf(declaration, holder);
    const members = this.names.sets.members(set, this.names.scope('', set.path, { rows: holder }));
    return new Domain([set.table!.headers[0] || 'k'], [members]);
  }

  /** A parameter of the game whose entries are those of a table, and one number everywhere else. */
  sparseTable(declaration: Declaration): { domain: Domain; entries: number[]; fallback: number } | undefined {
    if (declaration.kind !== 'parameter') return undefined;
    const { domain, fallback } = this.dataOf({ declaration, holder: undefined });
    if (fallback === undefined || !domain.isProduct) return undefined;
    return { domain, entries: this.tableOf(declaration, domain)!.entries, fallback };
  }

  /** Works out every entry, so that a fault is told even where no formula reads it. */
  check(declaration: Declaration, rows: Rows | undefined): void {
    const { value, path, over } = declaration;
    const instance = this.instances.of(declaration, rows);
    const { size, names: indices } = instance.domain;
    if (this.tableOf(declaration, instance.domain)) return;
    const formulas = typeof value === 'object' ? [] : [this.names.syntaxOf(declaration)];
    if (over) checkWork(formulas, size, indices, this.names.scope(value, path, { rows }));
    this.names.budget.evaluations.spend(size, path);
    for (let entry = 0; entry < size; entry++) this.names.definitions.entry(instance, entry);
  }

  private dataOf(found: Found): Data {
    const recent = this.recent.get(found.declaration);
    return recent && recent.holder === found.holder ? recent : this.read(found);
  }

  private read(found: Found): Data {
    const { declaration, holder } = found;
    const { set, value } = declaration;
    const data: Data = { holder, domain: this.domainOf(found), cells: undefined, fallback: undefined };
    if (set) {
      const [table, column] = [set.table!, value as number];
      data.cells = {
        valueAt: (row) => table.cells(column)[row],
        numberAt: (row, context) => table.number(row, column, context),
      };
    } else if ((data.cells = this.tableOf(declaration, data.domain))) {
      data.fallback = literalNumber((value as ParameterTableSpec).default ?? '');
    }
    this.recent.set(declaration, data);
    return data;
  }

  private tableOf(declaration: Declaration, domain: Domain): ParameterTable | undefined {
    const { name, value, path } = declaration;
    if (typeof value !== 'object' || Array.isArray(value)) return undefined;
    if (!this.tables.has(declaration)) this.tables.set(declaration, new Map());
    const known = this.tables.get(declaration)!;
    if (!known.has(domain))
      known.set(domain, new ParameterTable(this.names.files.data(value as ParameterTableSpec, path), name, domain));
    return known.get(domain);
  }

  private definition(declaration: Declaration, scope: Scope, domain: Domain): (entry: number) => Label {
    const { value, path } = declaration;
    const read = (written: Quantity, at: Path, syntax = this.names.syntax(written, at)): ((entry: number) => Label) => {
      const own = this.names.scope(written, at, scope.view);
      return (entry) => valueIn(syntax, own.bindEntry(domain, entry));
    };
    if (typeof value !== 'object') return read(value as Quantity, path, this.names.syntaxOf(declaration));
    if (!Array.isArray(value)) return read((value as ParameterTableSpec).default ?? 0, [...path, 'default']);
    const width = domain.isProduct ? domain.sets.at(-1)!.size : undefined;
    const listed = (value as Quantities[]).flatMap((item, i) => {
      if (!Array.isArray(item)) return read(item, [...path, i]);
      if (item.length !== (width ?? item.length)) throw wrongLength(item.length, width!, [...path, i]);
      return item.map((entry, j) => read(entry, [...path, i, j]));
    });
    if (listed.length !== domain.size) throw wrongLength(listed.length, domain.size, path);
    return (entry) => listed[entry](entry);
  }
}
