import { InputError } from '@kyfan/game';
import { quoted } from '../text/excerpt';
import { isNumber } from '../text/number';
import { isBracketed, splitPair } from '../text/pair';
import { readNumbers, type Region } from './cell-numbers';
import type { Sheet } from './sheets/sheet';
import { Rewritten } from './sheets/views';
import { optionText, type TableOptions } from './table-options';

/** Whether a cell is a pair, and cannot be a number. */
function onlyPair(sheet: Sheet, row: number, column: number): boolean {
  return !sheet.isNumber(row, column) && splitPair(sheet.cell(row, column)) !== undefined;
}

/**
 * The sheet in which to look for the layout: where the entries are pairs, one in which they count as numbers. Labels
 * can be pairs too, as in a Blotto game, so it is the right end of the last rows that tells.
 */
export function withPairsAsNumbers(sheet: Sheet): Sheet {
  for (let row = sheet.rows - 1; row >= 0; row--) {
    const last = sheet.filled(row).findLast((column) => sheet.isNumber(row, column) || onlyPair(sheet, row, column));
    if (last === undefined) continue;
    if (!splitPair(sheet.cell(row, last))) break;
    return new Rewritten(sheet, (cell) => (isNumber(cell) ? cell : (splitPair(cell)?.[0] ?? cell)));
  }
  return sheet;
}

/** `likely` is for cells that all have both readings, such as `3,1`, and for brackets in most of them. */
export function holdsPairs({ sheet, rows, columns }: Region, options: TableOptions): boolean | 'likely' {
  if (options.cells) return options.cells === 'pairs';
  let [pairs, bracketed, others] = [0, 0, 0];
  for (const row of rows) {
    for (const column of columns) {
      const cell = Number.isNaN(sheet.plain(row, column, 'point')) ? sheet.cell(row, column) : '';
      if (!splitPair(cell)) others++;
      else if (!sheet.isNumber(row, column)) return true;
      else if (isBracketed(cell)) bracketed++;
      else pairs++;
      // A large matrix of numbers shows what it is long before its end.
      if (others > 100 && others > bracketed) return false;
    }
  }
  if (options.decimal === 'comma') return false;
  if (pairs + others === 0) return true;
  return others === 0 || bracketed > others ? 'likely' : false;
}

export function warnOfPairs({ sheet, rows, columns }: Region, entries: Float64Array, options: TableOptions): void {
  const cellAt = (k: number): string => sheet.cell(rows[Math.floor(k / columns.length)], columns[k % columns.length]);
  const k = entries.findIndex((_, k) => splitPair(cellAt(k)) !== undefined);
  options.onWarning?.(
    `${sheet.name}: ${quoted(cellAt(k))} was read as the number ${entries[k]} in a zero-sum game, but may be a pair of payoffs. Say which, with ${optionText('cells', 'pairs', 'numbers')}`,
  );
}

/** The first numbers of the pairs, and the second ones. */
export function readPairs(region: Region, options: TableOptions): Float64Array[] {
  const { sheet, rows, columns } = region;
  for (const row of rows) {
    const odd = columns.find((column) => !splitPair(sheet.cell(row, column)));
    if (odd === undefined) continue;
    const reason = `${quoted(sheet.cell(row, odd))} is not a pair of payoffs, such as "(3, 1)"`;
    throw new InputError(reason, sheet.place(row, odd));
  }
  return [0, 1].map((side) =>
    readNumbers({ ...region, sheet: new Rewritten(sheet, (cell) => splitPair(cell)![side]) }, options),
  );
}
