import { InputError } from '@kyfan/game';
import { Sheet } from './sheet';
import { DELIMITERS, type TableOptions } from './table-options';
import { readText } from './text';

const SAMPLE_LENGTH = 8000;
/** Excel's way to state the delimiter. Saving such a file again pads that line with empty cells. */
const STATED = /^"?sep=([^\n"])"?[,;\t ]*(?=\n|$)/i;

/** The start of the first lines, so that neither a wide header nor a long title crowds out the numbers. */
function sampleOf(text: string): string {
  let sample = '';
  for (const [line] of text.matchAll(/^.*\d.*$/gm)) {
    sample += `${line.slice(0, SAMPLE_LENGTH / 8)}\n`;
    if (sample.length > SAMPLE_LENGTH) break;
  }
  return sample;
}

/** How many digits end up in numbers when lines are split here. The true delimiter leaves no digits stranded. */
function digitsExplained(sample: string, delimiter: string): number {
  let digits = 0;
  for (const line of sample.split('\n')) {
    // A quoted cell may go on over several lines, so each line's quotes are closed for it.
    const sheet = new Sheet('', line.split('"').length % 2 ? line : line.replaceAll('"', ''), delimiter);
    if (sheet.rows === 0 || sheet.width(0) < 2) continue;
    for (const column of sheet.filled(0)) {
      if (sheet.isNumber(0, column)) digits += sheet.cell(0, column).replace(/\D/g, '').length;
    }
  }
  return digits;
}

function findDelimiter(text: string): string {
  const { tab, semicolon, comma, pipe, space } = DELIMITERS;
  const sample = sampleOf(text);
  // A tie goes to the earlier one: in `1,5;` the comma is a decimal mark.
  const candidates = [tab, semicolon, pipe, comma].filter((delimiter) => sample.includes(delimiter));
  const scores = candidates.map((delimiter) => digitsExplained(sample, delimiter));
  const best = Math.max(0, ...scores);
  if (best > 0) return candidates[scores.indexOf(best)];
  // Spaces also stand inside names and numbers, so they count only where nothing else does.
  return candidates[0] ?? (digitsExplained(sample, space) > 0 ? space : comma);
}

/** Reads a delimited file that has at least one row. */
export function readSheet(path: string, options: TableOptions): Sheet {
  const text = readText(path, options);
  const [statement = '', stated] = STATED.exec(text) ?? [];
  const body = text.slice(statement.length);
  const sheet = new Sheet(
    path,
    body,
    options.delimiter ? DELIMITERS[options.delimiter] : (stated ?? findDelimiter(body)),
  );
  if (sheet.rows === 0) throw new InputError('the file is empty', { file: path });
  return sheet;
}
