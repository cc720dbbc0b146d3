import { parse } from 'node:path';
import { counted, InputError, type Label, type Place } from '@kyfan/game';
import { readCells, readNumbers } from './cell-numbers';
import { readSheet } from './sheets/read-sheet';
import { quoted } from '../text/excerpt';
import { dataRows, refuseSummary } from './footer';
import { checkLimit } from '../limits';
import { isNumber } from '../text/number';
import { UNNAMED } from './matrix-columns';
import type { Sheet } from './sheets/sheet';
import { optionText, type TableOptions } from './table-options';

/** A players' table. A column is read only when it is asked for, so the others may hold anything. */
export interface Table {
  /** The headers as written, apart from that of the names. */
  columns: string[];
  /** One for each row: distinct, and not empty. */
  names: string[];
  /** The header that a formula's name means: itself, or else the one that differs only in case, spaces or a unit. */
  find(name: string): string | undefined;
  /** The values under one of `columns`. Infinite ones are allowed, for bounds. */
  numbers(header: string): Float64Array;
  /** The same, but with the text of any cell that is no number. */
  cells(header: string): ArrayLike<Label>;
  /** The cells under one of `columns`, as text. They may be empty. */
  labels(header: string): string[];
  place(row: number): Place;
}

/** How many rows of titles may stand above the header. */
const PREAMBLE = 100;

/** `Unit cost (€)` and `unit_cost` are the same. */
export function loosely(header: string): string {
  const words = header.replace(/(?<=.)[([][^()[\]]*[)\]]$|^#/, '').trim();
  return words.toLowerCase().replace(/[\s_-]+/g, '_');
}

export function headersOf(sheet: Sheet, row: number): string[] {
  checkLimit('tableColumns', sheet.width(row), { file: sheet.file, line: sheet.line(row) });
  return Array.from({ length: sheet.width(row) }, (_, column) => sheet.cell(row, column).normalize());
}

/** The widest row that has `name` in it; without one, the widest row of text above the numbers. */
function findHeader(sheet: Sheet): number {
  const rows = Array.from({ length: Math.min(sheet.rows, PREAMBLE) }, (_, row) => row);
  const size = (row: number): number => sheet.filled(row).length;
  const named = rows.filter((row) => headersOf(sheet, row).some((header) => header.toLowerCase() === 'name'));
  const [widest] = named.sort((a, b) => size(b) - size(a));
  if (widest !== undefined) return widest;
  const first = rows.find((row) => sheet.hasNumber(row));
  if (first === undefined || first === 0) {
    throw new InputError(
      'the table needs a header that names its columns, such as "name,cost", with one name for each',
      sheet.place(0),
    );
  }
  // The first of equals, since the next may be a player whose numbers are all mistyped.
  return rows.slice(0, first).sort((a, b) => size(b) - size(a))[0];
}

/** A cell too many or too few moves numbers into the wrong columns. Only text may be left off a row's end. */
export function checkWidths(sheet: Sheet, header: number, rows: number[]): void {
  const named = sheet.filled(header);
  const width = named[named.length - 1] + 1;
  let needed = 0;
  for (let r = 0; r < rows.length && needed < width; r++) {
    for (let column = needed; column < Math.min(width, sheet.width(rows[r])); column++) {
      if (sheet.isNumber(rows[r], column)) needed = column + 1;
    }
  }
  for (let r = 0; r < rows.length; r++) {
    const row = rows[r];
    let stray = sheet.width(row) < needed;
    for (let column = width; column < sheet.width(row) && !stray; column++) {
      stray = column < sheet.width(header) ? sheet.isNumber(row, column) : !sheet.isEmpty(row, column);
    }
    if (!stray) continue;
    const hint = sheet.delimiter === ',' && sheet.width(row) > width ? '. A cell with a comma in it needs quotes' : '';
    throw new InputError(
      `this row has ${counted(sheet.width(row), 'cell')}, but the header has ${width}${hint}`,
      sheet.place(row),
    );
  }
}

function namesIn(sheet: Sheet, column: number, rows: number[]): string[] {
  const seen = new Map<string, number>();
  for (const row of rows) {
    const name = sheet.cell(row, column).normalize();
    if (name === '') throw new InputError('this player has no name', sheet.place(row, column));
    const earlier = seen.get(name);
    if (earlier !== undefined) {
      throw new InputError(
        `${quoted(name)} is already the name on line ${sheet.line(earlier)}`,
        sheet.place(row, column),
      );
    }
    seen.set(name, row);
  }
  return [...seen.keys()];
}

/** Without a `name` column, a first column of distinct words names the players, or else the file does. */
function likelyNames(sheet: Sheet, rows: number[]): string[] {
  const [column] = sheet.filled(rows[0]);
  const words = new Set(rows.map((row) => sheet.cell(row, column).normalize()));
  if (words.size === rows.length && !words.has('') && ![...words].some(isNumber)) return [...words];
  const stem = sheet.title ?? parse(sheet.file).name;
  return rows.map((_, k) => `${stem}${k + 1}`);
}

/** The first two columns for each key: a second one makes the key ambiguous. */
export function grouped(headers: string[], key: (header: string) => string): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  headers.forEach((header, column) => {
    const earlier = groups.get(key(header)) ?? [];
    if (header !== '' && earlier.length < 2) groups.set(key(header), [...earlier, column]);
  });
  return groups;
}

/** Reads a table with a player in each row. */
export function readTable(path: string, options: TableOptions = {}): Table {
  const sheet = readSheet(path, options);
  const header = findHeader(sheet);
  const top = header + 1;
  if (top === sheet.rows) throw new InputError('the table has no players below its header', sheet.place(header));
  checkLimit('players', sheet.rows - top, { file: path });
  const rows = dataRows(sheet, top, options);
  checkWidths(sheet, header, rows);

  const headers = headersOf(sheet, header);
  const exact = grouped(headers, (text) => text);
  const loose = grouped(headers, loosely);
  const locate = (name: string): number | undefined => {
    const [column, rival] = exact.get(name.normalize()) ?? loose.get(loosely(name.normalize())) ?? [];
    if (rival === undefined) return column;
    const both = `${quoted(headers[column])} and ${quoted(headers[rival])}`;
    throw new InputError(
      `${quoted(name)} could be either of the columns ${both}: rename one`,
      sheet.place(header, rival),
    );
  };
  const need = (name: string): number => {
    const column = locate(name);
    if (column !== undefined) return column;
    const remedy = `if the columns are split wrongly, use ${optionText('delimiter', 'NAME')}`;
    throw new InputError(`there is no column ${quoted(name)}: ${remedy}`, sheet.place(header));
  };

  const nameColumn = locate('name');
  const columns = sheet.filled(header).filter((column) => column !== nameColumn && !UNNAMED.test(headers[column]));
  const last = rows[rows.length - 1];
  refuseSummary(sheet, last, nameColumn ?? sheet.filled(last)[0]);
  const numbersIn = (some: number[], column: number): Float64Array =>
    readNumbers({ sheet, rows: some, columns: [column] }, options, {
      neighbours: columns.filter((other) => sheet.isNumber(top, other)),
      advice: () => ` (column ${quoted(headers[column])})`,
    });
  return {
    columns: columns.map((column) => headers[column]),
    names: nameColumn === undefined ? likelyNames(sheet, rows) : namesIn(sheet, nameColumn, rows),
    find(name) {
      const column = locate(name);
      return column === undefined || column === nameColumn ? undefined : headers[column];
    },
    numbers: (name) => numbersIn(rows, need(name)),
    cells(name) {
      const column = need(name);
      return readCells(sheet, rows, column, (some) => numbersIn(some, column));
    },
    labels(name) {
      const column = need(name);
      return rows.map((row) => sheet.cell(row, column).normalize());
    },
    place: (row) => sheet.place(top + row, nameColumn),
  };
}
