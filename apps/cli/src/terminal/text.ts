import { printable } from '@kyfan/game';
import widthOf from 'fast-string-width';

/** Cuts text to a number of terminal columns, and marks the cut. */
export function clip(text: string, columns: number): string {
  if (widthOf(text) <= columns) return text;
  let kept = '';
  for (const character of text) {
    if (widthOf(kept + character) >= columns) break;
    kept += character;
  }
  return `${kept}…`;
}

/** Six significant digits, for an answer. */
export function figure(value: number | null | undefined): string {
  if (typeof value !== 'number') return '?';
  const size = Math.abs(value);
  if (size >= 1e6 && size < 1e12) return value.toFixed(0);
  const rounded = Number(value.toPrecision(6));
  return size !== 0 && (size < 1e-4 || size >= 1e12) ? rounded.toExponential() : String(rounded);
}

/** Two significant digits, for an error. */
export function magnitude(value: number | null): string {
  if (value === null) return '?';
  return value === 0 || (value >= 0.01 && value < 1000) ? String(Number(value.toPrecision(2))) : value.toExponential(1);
}

export function byteSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return power ? `${(bytes / 1000 ** power).toFixed(1)} ${' kMGT'[power]}B` : `${bytes} B`;
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  const [whole, large, small] = seconds < 6000 ? [seconds, 'min', 's'] : [seconds / 60, 'h', 'min'];
  return `${Math.floor(whole / 60)} ${large} ${Math.floor(whole % 60)} ${small}`;
}

/** A word as the system's shell reads it back. */
export function shellWord(word: string, platform = process.platform): string {
  if (platform !== 'win32') return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  if (/^[\w+:./\\-]+$/.test(word)) return word;
  // Both cmd and PowerShell read double quotes, but each expands something in them. Then the word is for PowerShell.
  return /[$`%!"“”„]|\\$/.test(word) ? `'${word.replace(/['‘’‚‛]/g, '$&$&')}'` : `"${word}"`;
}

/** Breaks text into lines at its spaces. A word that is too long gets a line to itself. */
export function wrap(text: string, columns: number): string[] {
  return text.match(new RegExp(`\\S.{0,${columns - 1}}(?= |$)|\\S+`, 'gu')) ?? [];
}

/** Folds a line that is too wide at its spaces. Further lines begin `hanging` columns in. */
export function fold(line: string, columns: number, hanging: number): string {
  if (line.length <= columns) return line;
  const [indent] = /^ */.exec(line)!;
  const room = Math.max(20, columns - Math.max(hanging, indent.length));
  return indent + wrap(line, room).join(`\n${' '.repeat(hanging)}`);
}

/** A path as an argument, which must not look like a flag. */
export function shellPath(path: string): string {
  return shellWord(path.replace(/^-/, './-'));
}

/** One line of JSON. `printable` spells out what JSON leaves raw, in escapes that JSON reads back. */
export function jsonLine(value: unknown): string {
  return `${printable(JSON.stringify(value))}\n`;
}
