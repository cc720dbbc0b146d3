import { quoted } from '../text/excerpt';
import { eitherNumber } from '../text/number';
import type { Layout } from './matrix-layout';
import type { TableOptions } from './table-options';

/** What textbooks write beside a matrix, to find its saddle point. */
const EXTREME =
  /^(?:(?:row|col|column)s?[\s._-]*)?(?:min|max|minim(?:um|a|ax)|maxim(?:um|a|in)|minmax|maxmin|worst case|best case)s?[.:]?(?: (?:of|in|per) .*|[\s_-]*(?:row|col|column|payoff|value)s?)?$/i;

/** How many of the labels stand before the last ones that name extremes. A game of `min` and `max` has no others. */
function beforeExtremes(labels: string[]): number {
  return labels.findLastIndex((label) => !EXTREME.test(label)) + 1 || labels.length;
}

/** Leaves out last rows and columns that are named as the extremes of the others and hold them. Warns of the name. */
export function withoutExtremes(layout: Layout, options: TableOptions): Layout {
  const { sheet, header, stub, rows, columns } = layout;
  const down = rows.map((row) => (stub === undefined ? '' : sheet.cell(row, stub)));
  const across = columns.map((column) => (header === undefined ? '' : sheet.cell(header, column)));
  const inner = { rows: rows.slice(0, beforeExtremes(down)), columns: columns.slice(0, beforeExtremes(across)) };
  const value = (row: number, column: number): number => eitherNumber(sheet.cell(row, column)) ?? NaN;

  /** The rows or the columns that are strategies. `entry` gives the payoff at one of them and at one that crosses it. */
  const kept = (what: 'row' | 'column', labels: string[], entry: typeof value): number[] => {
    const [lines, own, crossing] =
      what === 'row' ? [rows, inner.rows, inner.columns] : [columns, inner.columns, inner.rows];
    return lines.filter((line, k) => {
      if (k < own.length) return true;
      const holds = (pick: (a: number, b: number) => number): boolean =>
        crossing.every((at) => entry(line, at) === own.map((other) => entry(other, at)).reduce((a, b) => pick(a, b)));
      const summary = !EXTREME.test(labels[0]) && (holds(Math.min) || holds(Math.max));
      const reading = summary
        ? 'holds the extremes of the others, and was left out. If it is a strategy, rename it'
        : 'was read as a strategy. If it only sums up the others, delete it';
      options.onWarning?.(`${sheet.name}: the ${what} ${quoted(labels[k])} ${reading}`);
      return !summary;
    });
  };
  const keptRows = kept('row', down, value);
  const keptColumns = kept('column', across, (column, row) => value(row, column));
  const skipped = [...layout.skipped, ...columns.slice(inner.columns.length).filter((c) => !keptColumns.includes(c))];
  return { ...layout, rows: keptRows, columns: keptColumns, skipped };
}

/** The first position after a gap, unless there is a gap before every one. */
function afterGap(positions: number[]): number | undefined {
  const steps = positions.slice(1).map((position, k) => position - positions[k]);
  const usual = steps.length > 1 ? steps.reduce((a, b) => Math.min(a, b)) : 1;
  const k = steps.findIndex((step) => step > usual);
  return k < 0 ? undefined : k + 1;
}

/** People give each player's payoffs a matrix of their own, and two of them must not become one in silence. */
export function doubtSecondMatrix(layout: Layout, labels: (string[] | undefined)[], options: TableOptions): void {
  const { sheet, rows, columns, skipped } = layout;
  if (sheet.unlabelled) return;
  const row = afterGap(rows.map((row) => sheet.line(row)));
  const column = afterGap(columns.map((column) => column - skipped.filter((other) => other < column).length));
  const again = labels.find(
    (list) => list && list.length > 2 && list.every((label, k) => label === list[k % (list.length / 2)]),
  );
  const sign =
    (row !== undefined && `an empty line or a comment stands before line ${sheet.line(rows[row])}`) ||
    (column !== undefined && `an empty column stands before column ${columns[column] + 1}`) ||
    (again && `the labels begin again at ${quoted(again[0])}`);
  if (!sign) return;
  const remedy = 'If they are two matrices, one for each player, write each cell as a pair, such as "(3, 1)"';
  options.onWarning?.(`${sheet.name}: ${sign}, but all the numbers were read as one matrix. ${remedy}`);
}
