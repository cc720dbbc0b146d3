import { InputError } from '@kyfan/game';
import { isNumber } from '../text/number';
import { Sheet } from './sheet';
import { checkTableOptions, DELIMITERS, type TableOptions } from './table-options';
import { readText } from '../text/text';

const SAMPLE_LINES = 40;
const SAMPLE_WIDTH = 200;
/** Excel's way to state the delimiter. Saving such a file again pads that line with empty cells. */
const STATED = /^"?sep=([^\n"])"?[,;\t ]*(?=\n|$)/i;

/** The start of the first lines that have digits. Of a quoted cell, only a number's digits are kept. */
function sampleOf(text: string): string[] {
  const lines: string[] = [];
  for (const [line] of text.matchAll(/(?<![^\n])[^\d\n]*\d[^\n]*/g)) {
    const start = line.slice(0, line.search(/\d/) + SAMPLE_WIDTH);
    lines.push(start.replace(/"([^"]*)"/g, (_, cell: string) => (isNumber(cell) ? cell.replace(/\D/g, '') : 'text')));
    if (lines.length === SAMPLE_LINES) break;
  }
  return lines;
}

/** How many digits end up in numbers when lines are split here. The true delimiter leaves none stranded. */
function digitsExplained(lines: string[], delimiter: string): number {
  let digits = 0;
  for (const line of lines.filter((line) => line.includes(delimiter))) {
    const numbers = line.split(delimiter).filter(isNumber);
    // Spaces also stand in names, titles and numbers, so they count only between numbers, with no rival on the line.
    if (delimiter === ' ' && (numbers.length < 2 || /[\t;|,]/.test(line))) continue;
    digits += numbers.join('').replace(/\D/g, '').length;
  }
  return digits;
}

function findDelimiter(text: string): string {
  const lines = sampleOf(text);
  // A tie goes to the earlier one: in `1,5;` the comma is a decimal mark.
  const candidates = Object.values(DELIMITERS);
  const scores = candidates.map((delimiter) => digitsExplained(lines, delimiter));
  const best = Math.max(...scores);
  if (best > 0) return candidates[scores.indexOf(best)];
  return /[\t;|,]/.exec(text.slice(text.trimEnd().lastIndexOf('\n') + 1))?.[0] ?? ',';
}

/** Reads a delimited file that has at least one row. */
export function readSheet(path: string, options: TableOptions): Sheet {
  checkTableOptions(options);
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
