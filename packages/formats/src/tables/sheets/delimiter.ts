import { isNumber } from '../../text/number';
import { splitPair } from '../../text/pair';
import { DELIMITERS } from '../table-options';

const SAMPLE_LINES = 40;
const SAMPLE_WIDTH = 200;
/** A cell in quotes or in brackets, in which a delimiter parts nothing. R prints a matrix's labels as `[1,]`. */
const ENCLOSED = /"([^"]*)"|[([][^()[\]"]*[,;|][^()[\]"]*[)\]]/g;

const isValue = (cell: string): boolean => isNumber(cell) || (cell.includes(',') && splitPair(cell) !== undefined);

/** The start of the first lines that have digits. Of an enclosed cell, only the digits of a value are kept. */
function sampleOf(text: string, lineWithDigit: RegExp): string[] {
  const lines: string[] = [];
  for (const [line] of text.matchAll(lineWithDigit)) {
    const start = line.slice(0, line.search(/\d/) + SAMPLE_WIDTH);
    lines.push(
      start.replace(ENCLOSED, (whole, cell: string = whole) =>
        isNumber(cell) || splitPair(cell) ? cell.replace(/\D/g, '') : 'text',
      ),
    );
    if (lines.length === SAMPLE_LINES) break;
  }
  return lines;
}

/** Spaces also stand in names, titles and numbers. They part cells where no rival does, or each value has a comma. */
function spacesMayPart(line: string, values: string[]): boolean {
  if (values.length < 2 || /[\t;|]/.test(line)) return false;
  return (
    !line.includes(',') || (values.every((cell) => cell.includes(',')) && line.split(',').length === values.length + 1)
  );
}

/** How many digits end up in values when lines are split here. The true delimiter leaves none stranded. */
function digitsExplained(lines: string[], delimiter: string): number {
  let digits = 0;
  for (const line of lines.filter((line) => line.includes(delimiter))) {
    const values = line.split(delimiter).filter(isValue);
    if (delimiter !== ' ' || spacesMayPart(line, values)) digits += values.join('').replace(/\D/g, '').length;
  }
  return digits;
}

export function findDelimiter(text: string): string {
  const outsideComments = sampleOf(text, /(?<![^\n])(?![ \t]*[#%]+[ =!*-])[^\d\n]*\d[^\n]*/g);
  const lines = outsideComments.length ? outsideComments : sampleOf(text, /(?<![^\n])[^\d\n]*\d[^\n]*/g);
  // A tie goes to the earlier one: in `1,5;` the comma is a decimal mark.
  const candidates = Object.values(DELIMITERS);
  const scores = candidates.map((delimiter) => digitsExplained(lines, delimiter));
  const best = Math.max(...scores);
  if (best > 0) return candidates[scores.indexOf(best)];
  return /[\t;|,]/.exec(text.slice(text.trimEnd().lastIndexOf('\n') + 1))?.[0] ?? ',';
}
