import { printable, speltOut } from '@kyfan/game';

export type CsvCell = string | number | boolean | null | undefined;

/** Where a formula could begin: at the start, or after a semicolon, at which some spreadsheets split lines. */
const FORMULA = /(^|;)(?=[\s"]*[-=+@＝＋－＠]|')/g;

function cellText(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // Readers trim cells, so outer spaces are spelt out like controls, as is a backslash that would look like one.
  const kept = cell.replace(/\\(?=u[\da-f]{4})|^[\s\u200b]|[\s\u200b]$/g, speltOut);
  const text = printable(kept).replace(FORMULA, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The text that `csvText` was given for a cell. */
export function originalText(cell: string): string {
  return cell
    .replace(/(^|;)'/g, '$1')
    .replace(/\\u([\da-f]{4})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** CSV in which text stays text: an apostrophe stands before whatever could be a formula, and controls are spelt out. */
export function csvText(rows: CsvCell[][]): string {
  const text = rows.map((row) => `${row.map(cellText).join(',')}\n`).join('');
  // Excel reads UTF-8 only after a byte-order mark.
  return /[\u0080-\uffff]/.test(text) ? `\ufeff${text}` : text;
}
