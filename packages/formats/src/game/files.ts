import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { DenseBlock } from '@kyfan/game';
import { quoted } from '../text/excerpt';
import { DataTable } from '../tables/data-table';
import { readMatrix } from '../tables/matrix';
import { readTable, type Table } from '../tables/table';
import { nearFile } from '../text/text';
import { TABLE_OPTIONS, type TableOptions } from '../tables/table-options';
import { Fault, type Path } from '../document/fault';
import type { CsvKeys } from './spec';

type Source = { from: string } & CsvKeys;

export interface FileOptions extends TableOptions {
  /** Told the path of each CSV file that the game names. */
  onTable?(path: string): void;
  /** Told how many players the game has, which is known long before a large one is read. */
  onPlayers?(count: number): void;
}

/** The CSV files that a game names. */
export class Files {
  private readonly tables = new Map<string, DataTable>();

  constructor(
    private readonly folder: string,
    readonly options: FileOptions,
  ) {}

  table(source: Source, path: Path): Table {
    return readTable(this.locate(source.from, path), this.optionsFor(source));
  }

  warn(message: string): void {
    this.options.onWarning?.(message);
  }

  /** Several parameters often come from one table, which is read once. */
  data(source: Source, path: Path): DataTable {
    const options = this.optionsFor(source);
    const key = JSON.stringify([
      source.from,
      ...Object.keys(TABLE_OPTIONS).map((name) => options[name as keyof CsvKeys]),
    ]);
    if (!this.tables.has(key))
      this.tables.set(key, new DataTable(this.locate(source.from, [...path, 'from']), options));
    return this.tables.get(key)!;
  }

  matrix(written: string | Source, path: Path): DenseBlock {
    const source = typeof written === 'string' ? { from: written } : written;
    const { rows, columns, entries } = readMatrix(this.locate(source.from, path), this.optionsFor(source));
    return { rows, columns, entries };
  }

  /** A key in the game file counts for more than a flag. */
  private optionsFor(source: Source): TableOptions {
    const keys = Object.entries(source).filter(([key, value]) => Object.hasOwn(TABLE_OPTIONS, key) && value);
    return { ...this.options, ...Object.fromEntries(keys) };
  }

  private locate(name: string, path: Path): string {
    // A game written on Windows has backslashes.
    const spellings = [name, name.replaceAll('\\', '/')].map((text) =>
      isAbsolute(text) ? text : join(this.folder, text),
    );
    const file = spellings.find((spelling) => existsSync(spelling));
    if (file !== undefined) {
      this.options.onTable?.(file);
      return file;
    }
    throw new Fault(
      `there is no file ${quoted(name)}${nearFile(spellings[1]) || ` in ${dirname(spellings[1])}`}`,
      path,
    );
  }
}
