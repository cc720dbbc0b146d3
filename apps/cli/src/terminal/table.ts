import { printable } from '@kyfan/game';
import widthOf from 'fast-string-width';
import type { Style } from './style';
import { clip, fold } from './text';

const NUMBER = /^(-?[\d,.]+(e[+-]\d+)?|\?|)$/;

/** Lines up a column's numbers at their decimal points. */
function alignPoints(cells: string[]): string[] {
  const tail = (cell: string): number => cell.replace(/^-?[\d,?]*/, '').length;
  const longest = cells.reduce((most, cell) => Math.max(most, tail(cell)), 0);
  return cells.map((cell) => cell + ' '.repeat(longest - tail(cell)));
}

/** The lines of a table. Cells may hold any text. A column of numbers stands to the right, and an empty one is left out. A heading may have two lines. */
export function table(header: (string | [string, string])[], rows: string[][], style: Style, widest = 48): string[] {
  const depth = header.some((title) => typeof title !== 'string' && title[1]) ? 2 : 1;
  const columns = header.flatMap((title, k) => {
    const body = rows.map((row) => clip(printable(row[k] ?? ''), widest));
    if (!body.some(Boolean)) return [];
    const numeric = k > 0 && body.every((cell) => NUMBER.test(cell));
    const heading = [title, '']
      .flat()
      .slice(0, depth)
      .map((line) => clip(printable(line), widest));
    const cells = [...heading, ...(numeric ? alignPoints(body) : body)];
    const width = cells.reduce((most, cell) => Math.max(most, widthOf(cell)), 0);
    const gap = (cell: string): string => ' '.repeat(width - widthOf(cell));
    const padded = cells.map((cell) => (numeric ? gap(cell) + cell : cell + gap(cell)));
    return [padded.toSpliced(depth, 0, '─'.repeat(width))];
  });
  return (columns[0] ?? []).map((_, row) => {
    const line = `  ${columns.map((column) => column[row]).join('  ')}`.trimEnd();
    return row <= depth ? style.dim(line) : line;
  });
}

/** A line for each fact, after its label. */
export function labelled(facts: Record<string, string>, style: Style): string[] {
  const width = Math.max(...Object.keys(facts).map((label) => label.length));
  return Object.entries(facts).map(([label, text]) => {
    const folded = fold(' '.repeat(width + 4) + text, style.columns, width + 4);
    return `  ${style.dim(label.padEnd(width))}  ${folded.trimStart()}`;
  });
}

/** Blocks of lines as one text, with an empty line between them. */
export function paragraphs(blocks: string[][]): string {
  return blocks.flatMap((lines) => (lines.length ? `${lines.join('\n')}\n` : [])).join('\n');
}
