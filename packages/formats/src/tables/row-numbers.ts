import { parse } from 'node:path';
import { quoted } from '../text/excerpt';
import { UNNAMED } from './matrix-columns';
import type { Sheet } from './sheets/sheet';

/** How many columns at the left only number the rows, as pandas and R write them, without a heading. */
function numberings(sheet: Sheet, header: number, rows: number[]): number {
  const unnamed = (column: number): boolean =>
    sheet.isEmpty(header, column) || UNNAMED.test(sheet.cell(header, column));
  let count = 0;
  while (count + 1 < sheet.width(header) && unnamed(count) && sheet.countsRows(rows, count)) count++;
  return count;
}

/**
 * How many columns at the left to pass over. Row numbers can also be the members of a set, such as hours. They are not
 * if the next column has the members: words, a count of its own, or what the file is named after.
 */
export function rowNumberColumns(sheet: Sheet, header: number, rows: number[]): number {
  const count = numberings(sheet, header, rows);
  if (count === 0 || sheet.isNumber(header, count)) return Math.max(0, count - 1);
  const heading = sheet.cell(header, count).toLowerCase();
  const words = (sheet.title ?? parse(sheet.file).name).toLowerCase().split(/[^\p{L}]+/u);
  const hasMembers =
    rows.every((row) => !sheet.isEmpty(row, count) && !sheet.isNumber(row, count)) ||
    (rows.length > 2 && sheet.countsRows(rows, count)) ||
    words.some((word) => [`${heading}s`, `${heading}es`].includes(word));
  return hasMembers ? count : count - 1;
}

/** The warning for a set whose members are row numbers, though the next column could hold them too. */
export function doubtOfRowNumbers(sheet: Sheet, header: number, rows: number[]): string | undefined {
  if (numberings(sheet, header, rows) === 0) return undefined;
  const next = new Set(rows.map((row) => sheet.plain(row, 1)));
  if (next.size < rows.length || ![...next].every(Number.isInteger)) return undefined;
  const remedy = `If ${quoted(sheet.cell(header, 1))} holds them, delete the first column, and otherwise give it a heading`;
  return `${sheet.name}: the row numbers in the first column were read as the members. ${remedy}`;
}
