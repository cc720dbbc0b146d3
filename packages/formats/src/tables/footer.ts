import { InputError } from '@kyfan/game';
import { quoted } from '../text/excerpt';
import type { Sheet } from './sheets/sheet';
import type { TableOptions } from './table-options';

const SUMMARY = /^(?:(?:grand |sub)?totals?|totale|totaal|sum|summe|somme|suma|gesamt|average|mean):?$/i;

/** The rows of data, from `top` on. Lone cells of text below an empty line are notes. */
export function dataRows(sheet: Sheet, top: number, options: TableOptions): number[] {
  const wide = sheet.filled(top).length > 1;
  let end = sheet.rows;
  for (let row = end - 1; wide && row > top && sheet.filled(row).length === 1 && !sheet.hasNumber(row); row--) {
    if (sheet.line(row) > sheet.line(row - 1) + 1) end = row;
  }
  if (end < sheet.rows)
    options.onWarning?.(`${sheet.name}: the text from line ${sheet.line(end)} on was read as a note`);
  const rows = new Array<number>(end - top);
  for (let k = 0; k < rows.length; k++) rows[k] = top + k;
  return rows;
}

/** Totals at the end of a sheet would be read as one more player or strategy. */
export function refuseSummary(sheet: Sheet, row: number, column: number): void {
  const name = sheet.cell(row, column);
  if (!SUMMARY.test(name)) return;
  const reason = `${quoted(name)} looks like a summary of the others: delete it, or rename it if it belongs to the game`;
  throw new InputError(reason, sheet.place(row, column));
}
