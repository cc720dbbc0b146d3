import { counted, InputError, type Label, type Place } from '@kyfan/game';
import type { DataTable } from '../../tables/data-table';
import { quoted } from '../../text/excerpt';
import { labelOf, shown } from '../../text/label';
import type { Domain } from './domain';

/** Where a table has an indexed parameter's entries. It is long, or a matrix with labels on both sides. */
export class ParameterTable {
  /** The positions in the domain of the entries that the table has. */
  readonly entries: number[] = [];
  /** For each of those, its cell as row × width + column, which is never 0. Few of many are held in a sparse array. */
  private readonly cells: Record<number, number | undefined>;
  private readonly width: number;

  constructor(
    private readonly table: DataTable,
    private readonly name: string,
    private readonly domain: Domain,
  ) {
    this.width = table.headers.length;
    this.cells = domain.size <= 4 * table.size * this.width ? new Int32Array(domain.size) : [];
    const count = domain.names.length;
    const [corner, last] = [table.headers[0] ?? '', table.headers.at(-1) ?? ''].map(labelOf);
    if (typeof last === 'number' && (count !== 2 || (domain.sets[0]?.positionOf(corner) ?? -1) >= 0)) {
      throw new InputError(`the table of ${quoted(name)} needs a header that names its columns`, table.headerPlace());
    }
    // pandas and R put row numbers first, under an empty header.
    const first = table.headers[0] === '' && this.width > count + 1 ? 1 : 0;
    const named = table.find(name) ?? -1;
    if (named >= count) this.readLong(Math.min(first, named - count), named);
    else if (count === 2 && this.isMatrix(first)) this.readMatrix();
    else if (this.width === first + count + 1) this.readLong(first, this.width - 1);
    else {
      const wanted = `${counted(count, 'column')} for ${domain.names.join(', ')} and then one named ${quoted(name)}`;
      const found = table.headers.slice(0, 8).map(quoted).join(', ');
      throw new InputError(`the table of ${quoted(name)} needs ${wanted}, and has ${found}`, table.headerPlace());
    }
  }

  /** An entry's number or label, unless the table lacks it or has left it empty. */
  valueAt(entry: number): Label | undefined {
    const cell = this.cells[entry];
    if (!cell) return undefined;
    const row = Math.floor(cell / this.width);
    const value = this.table.cells(cell - row * this.width)[row];
    return value === '' ? undefined : value;
  }

  /** Refuses an entry that is a label, at its cell. */
  numberAt(entry: number, context: string): number {
    const cell = this.cells[entry]!;
    return this.table.number(Math.floor(cell / this.width), cell % this.width, context);
  }

  /** A matrix has members of the second set in its header, where a long table has the names of its columns. */
  private isMatrix(first: number): boolean {
    if (this.table.headers[0] === '' && this.width === 3) return true;
    const set = this.domain.sets[1];
    const members = this.table.headers
      .slice(1)
      .map(labelOf)
      .filter((label) => typeof label === 'number' || (set?.positionOf(label) ?? -1) >= 0);
    return members.length >= (this.width === first + 3 ? this.width - 1 : 1);
  }

  private readLong(first: number, column: number): void {
    const { table, domain } = this;
    this.doubtOrder(first);
    const entries = domain.findAll(table.size, (k, members) =>
      table.positions(first + k, (label) => members.positionOf(label)),
    );
    for (let row = 0; row < table.size; row++) {
      if (!this.take(entries[row], row, column)) this.explainRow(row, first, column);
    }
  }

  private explainRow(row: number, first: number, column: number): void {
    const { table, domain } = this;
    const labels = domain.names.map((_, k) => table.label(row, first + k));
    this.explain(labels, row, column, (k) => table.place(row, first + k));
  }

  /** Where the members are all numbers, columns in the wrong order would be read without any error. */
  private doubtOrder(first: number): void {
    const { table, domain, name } = this;
    const isFor = (header: string, k: number): boolean =>
      header === domain.names[k].toLowerCase() ||
      (header.length > 2 && (domain.sets[k]?.name ?? '').toLowerCase().startsWith(header));
    const headers = domain.names.map((_, k) => table.headers[first + k].toLowerCase());
    const k = headers.findIndex(
      (header, own) => !isFor(header, own) && headers.some((_, other) => isFor(header, other)),
    );
    if (k < 0) return;
    const order = `the columns must be in the order of the indices of ${name}[${domain.names.join(', ')}]`;
    table.warn(`the column ${quoted(table.headers[first + k])} was read as the index ${domain.names[k]}; ${order}`);
  }

  private readMatrix(): void {
    const { table } = this;
    const across = table.headers.map(labelOf);
    for (let row = 0; row < table.size; row++) {
      const down = table.label(row, 0);
      for (let column = 1; column < this.width; column++) {
        const labels = [down, across[column]];
        if (this.take(this.domain.find(labels), row, column)) continue;
        this.explain(labels, row, column, (k) => (k === 0 ? table.place(row, 0) : table.headerPlace(column)));
      }
    }
  }

  /** False if there is no such entry, or if it is already given. */
  private take(entry: number, row: number, column: number): boolean {
    if (entry < 0 || this.cells[entry]) return false;
    this.cells[entry] = row * this.width + column;
    this.entries.push(entry);
    return true;
  }

  /** Refuses a cell that was not taken, unless a range or the declaration's condition leaves it out. */
  private explain(labels: Label[], row: number, column: number, placeOf: (index: number) => Place): void {
    const { domain, table, name } = this;
    const entry = domain.find(labels);
    if (entry >= 0) {
      const line = table.line(Math.floor(this.cells[entry]! / this.width));
      throw new InputError(
        `${name}[${labels.map(shown).join(', ')}] is already given on line ${line}`,
        table.place(row, column),
      );
    }
    const k = domain.sets.findIndex((set, k) => set && set.positionOf(labels[k]) < 0 && !set.isBeyondRange(labels[k]));
    if (k < 0) return;
    throw new InputError(
      `for the index ${domain.names[k]} of ${quoted(name)}, ${domain.sets[k]!.lacks(labels[k])}`,
      placeOf(k),
    );
  }
}
