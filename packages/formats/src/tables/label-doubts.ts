import { InputError } from '@kyfan/game';
import { spoilage } from './cell-numbers';
import { quoted } from '../text/excerpt';
import type { Layout } from './matrix-layout';
import { countsUp } from './sheets/sheet';
import { optionText, type TableOptions } from './table-options';

/** A whole row or column of spoilt numbers must not pass for labels. */
function refuseSpoilt({ sheet }: Layout, rows: number[], columns: number[]): void {
  const spoilt = (row: number, column: number): boolean =>
    spoilage(sheet.cell(row, column)) !== undefined && !sheet.isNumber(row, column);
  if (!rows.every((row) => columns.every((column) => spoilt(row, column)))) return;
  const cell = sheet.cell(rows[0], columns[0]);
  const remedy = `If it is a label, use ${optionText('labels', 'rows', 'columns', 'both')}`;
  throw new InputError(
    `${quoted(cell)} is not a number: ${spoilage(cell)}. ${remedy}`,
    sheet.place(rows[0], columns[0]),
  );
}

/** If a title could be the header, what stands between it and the numbers may be a row of the matrix gone wrong. */
function refuseSecondHeader({ sheet, rows: [top], columns, header, stub }: Layout): void {
  if (columns.length === 1 && stub === undefined) return;
  for (let row = top - 1; row >= 0 && sheet.line(row) + 1 === sheet.line(row + 1); row--) {
    if (row === header || row === sheet.commentRow || columns.some((column) => sheet.isEmpty(row, column))) continue;
    const remedy = `If the lines above it are titles, leave an empty line below them, or use ${optionText('labels', 'columns', 'both')}`;
    const reason = `this line has no numbers, though line ${sheet.line(row)} seems to hold the labels. ${remedy}`;
    throw new InputError(reason, sheet.place(row + 1));
  }
}

/** A bare matrix that begins 1, 2, 3 is too ordinary to refuse, but those may be labels. */
function warnOfCounting({ sheet, rows, columns }: Layout, options: TableOptions): void {
  // Two cells say little, unless they are pandas' 0 and 1 beside a matrix of two or more.
  const counts = (values: number[], depth: number): boolean =>
    countsUp(values) && (values.length > 2 || (values.length === 2 && values[0] === 0 && depth > 2));
  const across = counts(
    columns.map((column) => sheet.plain(rows[0], column)),
    rows.length,
  );
  const down = counts(
    rows.map((row) => sheet.plain(row, columns[0])),
    columns.length,
  );
  if (!across && !down) return;
  const remedy = `If it holds labels, use ${optionText('labels', across && down ? 'both' : across ? 'columns' : 'rows')}`;
  options.onWarning?.(
    `${sheet.name}: its first ${across ? 'row' : 'column'} counts upwards, and was read as numbers. ${remedy}`,
  );
}

/** Looks for signs that a layout, found without the `labels` option, has lost numbers or taken labels for them. */
export function doubtLabels(layout: Layout, options: TableOptions): void {
  const { rows, columns, header, stub } = layout;
  for (let row = 0; row < rows[0]; row++) refuseSpoilt(layout, [row], columns);
  if (stub !== undefined) refuseSpoilt(layout, rows, [stub]);
  refuseSecondHeader(layout);
  if (header === undefined && stub === undefined) warnOfCounting(layout, options);
}
