import { counted, InputError, type DenseBlock } from '@kyfan/game';
import { readNumbers } from './cell-numbers';
import { readSheet } from './delimiter';
import { refuseSummary } from './footer';
import { doubtLabels } from './label-doubts';
import { findLayout, type Layout } from './matrix-layout';
import { optionText, type TableOptions } from './table-options';

export interface Matrix extends DenseBlock {
  rowLabels?: string[];
  columnLabels?: string[];
  /** The heading over the row labels. */
  corner?: string;
}

function columnLabels({ sheet, header, stub, rows, columns }: Layout): string[] | undefined {
  if (header === undefined) return undefined;
  const filled = sheet.filled(header);
  // R leaves out the corner, so that its labels stand one column to the left.
  const shifted = filled.length === columns.length && sheet.width(header) < sheet.width(rows[0]);
  const cells = shifted ? filled : filled.filter((column) => column !== stub);
  if (cells.length !== columns.length) {
    const sizes = `${counted(cells.length, 'label')}, but line ${sheet.line(rows[0])} has ${counted(columns.length, 'number')}`;
    throw new InputError(
      `this line has ${sizes}. Mend it, or say which have labels, with ${optionText('labels', 'none', 'rows', 'both')}`,
      sheet.place(header),
    );
  }
  refuseSummary(sheet, header, cells[cells.length - 1]);
  return cells.map((column) => sheet.cell(header, column).normalize());
}

function rowLabels({ sheet, stub, rows }: Layout): string[] | undefined {
  if (stub === undefined) return undefined;
  refuseSummary(sheet, rows[rows.length - 1], stub);
  return rows.map((row, k) => sheet.cell(row, stub).normalize() || String(k + 1));
}

/** Reads a matrix of finite numbers, with or without a title and labels. */
export function readMatrix(path: string, options: TableOptions = {}): Matrix {
  const layout = findLayout(readSheet(path, options), options);
  const { sheet, rows, columns, header, stub } = layout;
  if (!options.labels) doubtLabels(layout, options);
  const labels = { rowLabels: rowLabels(layout), columnLabels: columnLabels(layout) };
  const advice = (row: number, column: number): string => {
    const onEdge = (row === rows[0] && header === undefined) || (column === columns[0] && stub === undefined);
    return onEdge ? `. If some labels are numbers, use ${optionText('labels', 'rows', 'columns', 'both')}` : '';
  };
  const entries = readNumbers(layout, options, { advice });
  for (const infinity of [Infinity, -Infinity]) {
    const k = entries.indexOf(infinity);
    if (k < 0) continue;
    throw new InputError(
      'the entries of a matrix must be finite',
      sheet.place(rows[Math.floor(k / columns.length)], columns[k % columns.length]),
    );
  }
  const corner = header === undefined || stub === undefined ? undefined : sheet.cell(header, stub);
  return { rows: rows.length, columns: columns.length, entries, ...labels, corner };
}
