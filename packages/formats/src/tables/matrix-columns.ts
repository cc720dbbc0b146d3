import { spoilage, type Region } from './cell-numbers';
import { quoted } from '../text/excerpt';
import type { TableOptions } from './table-options';

/** What pandas calls a column that had no heading when it was read. */
export const UNNAMED = /^Unnamed: \d+(?:\.\d+)*$/;
/** What R and pandas call row numbers that were read back or reset. */
const RENAMED = /^(?:X(?:\.\d+)?|\.\.\.1|index|level_0)$/;
export const NOTES = /^(?:notes?|comments?|remarks?|descriptions?|sources?|explanations?):?$/i;

/** Whether a column has words, and no cell that is or was a number. */
function holdsWords({ sheet, rows }: Region, column: number): boolean {
  const isWords = (row: number): boolean => {
    const cell = sheet.cell(row, column);
    return cell === '' || (/^["'*]?\p{L}/u.test(cell) && !sheet.isNumber(row, column) && !spoilage(cell));
  };
  return rows.every(isWords) && rows.some((row) => /\p{L}{2}/u.test(sheet.cell(row, column)));
}

/** How many columns at the left hold labels, by their headings. Each saving by pandas or R adds one of row numbers. */
export function indexColumns(region: Region, header: number, options: TableOptions): number {
  const { sheet, rows, columns } = region;
  const headings = columns.map((column) => sheet.cell(header, column));
  const isIndex = (k: number): boolean => {
    if (UNNAMED.test(headings[k])) return true;
    if (k === 0) return headings[k] === '';
    if (!sheet.countsRows(rows, columns[k - 1]) || NOTES.test(headings[k])) return false;
    if (holdsWords(region, columns[k])) return true;
    if (!RENAMED.test(headings[k]) || headings.includes('Y') || !sheet.countsRows(rows, columns[k])) return false;
    const remedy = 'If it holds numbers of the matrix, rename it';
    options.onWarning?.(`${sheet.name}: the column ${quoted(headings[k])} was read as row numbers. ${remedy}`);
    return true;
  };
  let count = 0;
  while (count < columns.length - 1 && isIndex(count)) count++;
  return count;
}

/** The columns of notes after the first column. Without a header, only the last ones can be. */
export function noteColumns(region: Region, header: number | undefined, options: TableOptions): number[] {
  const { sheet, rows, columns } = region;
  const notes: number[] = [];
  for (const column of columns.slice(1).reverse()) {
    const heading = header === undefined ? '' : sheet.cell(header, column);
    if (NOTES.test(heading) && !rows.every((row) => sheet.isNumber(row, column))) notes.push(column);
    else if (rows.length > 1 && holdsWords(region, column)) {
      notes.push(column);
      const which = heading ? `the column ${quoted(heading)}` : `column ${column + 1}`;
      options.onWarning?.(`${sheet.name}: ${which} has no numbers, and was read as notes`);
    } else if (header === undefined) break;
  }
  return notes;
}
