import { InputError } from '@kyfan/game';
import { decode } from '../../text/decode';
import { readBytes } from '../../text/text';
import { checkTableOptions, DELIMITERS, optionText, type TableOptions } from '../table-options';
import { withoutComments } from './comments';
import { findDelimiter } from './delimiter';
import { literalSheet } from './literal';
import { octaveSheet } from './octave';
import type { Sheet } from './sheet';
import type { TextSheet } from './text-sheet';
import { isZip, workbookSheet } from './workbook';

/** Excel's way to state the delimiter. Saving such a file again pads that line with empty cells. */
const STATED = /^"?sep=([^\n"])"?[,;\t ]*(?=\n|$)/i;

/**
 * R's `write.table` puts no heading over the row names, so each heading stands one cell too far left. Its quotes tell
 * that from a row with a cell too many. Without them, row numbers do, unless that cell could come from a decimal comma.
 */
function alignHeader(sheet: TextSheet, options: TableOptions): void {
  const first = sheet.firstNumbers();
  // The headings may be numbers too.
  const header = first + 1 < sheet.rows && sheet.width(first + 1) > sheet.width(first) ? first : first - 1;
  if (header < 0 || first === sheet.rows || sheet.isEmpty(header, 0)) return;
  const rows: number[] = [];
  for (let row = header + 1; row < sheet.rows; row++) {
    const last = sheet.width(header);
    if (sheet.width(row) !== last + 1 || (sheet.isEmpty(row, last) && !sheet.isQuoted(row, last))) return;
    rows.push(row);
  }
  if (!sheet.isQuoted(header, 0) || !rows.every((row) => sheet.isQuoted(row, 0))) {
    const adjoins = sheet.line(header) + 1 === sheet.line(header + 1);
    if (sheet.delimiter === ',' || !adjoins || sheet.width(header) < 2 || !sheet.countsRows(rows, 0)) return;
    if (!options.labels) {
      const remedy = `If line ${sheet.line(header)} is a title, use ${optionText('labels', 'none')}`;
      options.onWarning?.(`${sheet.name}: its first column has no heading, and was read as row numbers. ${remedy}`);
    }
  }
  sheet.indentRow(header);
}

function delimitedSheet(path: string, text: string, options: TableOptions): Sheet {
  const [statement = '', stated] = STATED.exec(text) ?? [];
  const body = text.slice(statement.length);
  const delimiter = options.delimiter ? DELIMITERS[options.delimiter] : (stated ?? findDelimiter(body));
  const sheet = withoutComments(path, body, delimiter, options);
  if (sheet.rows > 0 && sheet.commentRow === undefined) alignHeader(sheet, options);
  return sheet;
}

/** Reads a sheet of a workbook, a delimited text, or a matrix as Octave or code writes it. It has at least one row. */
export function readSheet(path: string, options: TableOptions): Sheet {
  checkTableOptions(options);
  const bytes = readBytes(path);
  if (isZip(bytes)) return workbookSheet(path, bytes, options);
  const text = decode(bytes, path, options);
  if (options.sheet !== undefined) options.onWarning?.(`${path} is not a workbook, so "sheet" is passed over`);
  const sheet = octaveSheet(path, text) ?? literalSheet(path, text) ?? delimitedSheet(path, text, options);
  if (sheet.rows === 0) throw new InputError('the file is empty', { file: path });
  return sheet;
}
