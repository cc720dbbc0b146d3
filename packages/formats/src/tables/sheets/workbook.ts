import type { CellObject, WorkSheet } from '@e965/xlsx';
import { didYouMean } from '@kyfan/formula';
import { InputError, type Place } from '@kyfan/game';
import { checkLimit } from '../../limits';
import { quoted } from '../../text/excerpt';
import { optionText, type Decimal, type TableOptions } from '../table-options';
import { Sheet } from './sheet';
import { WorkbookParts } from './workbook-parts';

type Value = string | number;

/** As many sheets as a message names. */
const LISTED = 12;

export function isZip(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

/** A, B, …, Z, AA. */
function letters(column: number): string {
  return (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** A cell that holds a number has no decimal mark to doubt. All rows are equally wide. */
class WorkbookSheet extends Sheet {
  private readonly values: Value[][] = [];
  private readonly lines: number[] = [];
  private columns = 0;

  constructor(file: string, title: string, worksheet: WorkSheet, valueOf: (cell: CellObject) => Value) {
    super(file, ',', title);
    const data: CellObject[][] = worksheet['!data'] ?? [];
    // pandas merges the equal cells of an outer index, and only the top one holds the value.
    let merged = 0;
    for (const { s: start, e: end } of worksheet['!merges'] ?? []) {
      const top = start.c === end.c ? data[start.r]?.[start.c] : undefined;
      for (let r = start.r + 1; top && r <= Math.min(end.r, data.length - 1); r++) {
        checkLimit('entries', ++merged, { file: this.name });
        if (data[r]?.some(({ v }) => v !== undefined)) data[r][start.c] = top;
      }
    }
    data.forEach((cells, r) => {
      checkLimit('tableColumns', cells.findLastIndex((cell) => cell?.v !== undefined) + 1, { file: this.name });
      const values = cells.map(valueOf);
      const width = values.findLastIndex((value) => value !== undefined && value !== '') + 1;
      if (width === 0) return;
      this.values.push(values);
      this.lines.push(r + 1);
      this.columns = Math.max(this.columns, width);
      checkLimit('entries', this.rows * this.columns, { file: this.name });
    });
  }

  get rows(): number {
    return this.lines.length;
  }

  width(): number {
    return this.columns;
  }

  line(row: number): number {
    return this.lines[row];
  }

  cell(row: number, column: number): string {
    return String(this.values[row][column] ?? '');
  }

  place(row: number, column = 0): Place {
    const line = this.line(row);
    return { file: this.file, line, column: column + 1, cell: `${this.title}!${letters(column)}${line}` };
  }

  isQuoted(): boolean {
    return false;
  }

  override plain(row: number, column: number, decimal?: Decimal): number {
    const value = this.values[row][column];
    return typeof value === 'number' ? value : super.plain(row, column, decimal);
  }

  override isEmpty(row: number, column: number): boolean {
    return (this.values[row][column] ?? '') === '';
  }
}

/** A date, an error and a formula that was never worked out become text, so that none passes for a number. */
function valueReader({ library: { SSF, utils } }: WorkbookParts, date1904: boolean): (cell: CellObject) => Value {
  const dates = new Map<unknown, boolean>();
  return (cell) => {
    const { t: type, v: value, f: formula, z: format } = cell;
    if (formula && (value === undefined || type === 'z')) return `=${formula}`;
    if (type === 'e') return utils.format_cell(cell) || '#N/A';
    if (value === undefined || type === 'z') return '';
    if (typeof value !== 'number') return type === 'b' ? String(value).toUpperCase() : String(value).trim();
    if (!Number.isFinite(value)) return '#NUM!';
    if (!dates.has(format)) dates.set(format, typeof format === 'string' && SSF.is_date(format));
    if (!dates.get(format)) return value;
    const shape = value < 1 ? 'hh:mm' : Number.isInteger(value) ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm:ss';
    return SSF.format(shape, value, { date1904 }) || '#####';
  };
}

function listed(names: string[]): string {
  return names.slice(0, LISTED).map(quoted).join(', ') + (names.length > LISTED ? ' and more' : '');
}

function findTitle(file: string, wanted: string, names: string[]): string {
  const folded = (name: string): string => name.normalize().trim().toLowerCase();
  const title = names.find((name) => name === wanted) ?? names.find((name) => folded(name) === folded(wanted));
  if (title !== undefined) return title;
  throw new InputError(`there is no sheet ${quoted(wanted)} among ${listed(names)}${didYouMean(wanted, names)}`, {
    file,
  });
}

/** The sheet that the options name, or else the first that is shown and holds numbers, or anything. */
export function workbookSheet(file: string, bytes: Buffer, options: TableOptions): Sheet {
  const parts = new WorkbookParts(file, bytes);
  const wanted = options.sheet && findTitle(file, options.sheet, parts.parse({ bookSheets: true }).SheetNames);
  const { SheetNames, Sheets, Workbook } = parts.parse({ sheets: wanted || undefined });
  const titles = wanted ? [wanted] : SheetNames.filter((_, k) => !Workbook?.Sheets?.[k]?.Hidden);
  const valueOf = valueReader(parts, Boolean(Workbook?.WBProps?.date1904));
  const holds = (name: string, fits: (value: Value) => boolean): boolean | undefined =>
    (Sheets[name]?.['!data'] as CellObject[][] | undefined)?.some((cells) => cells.some((cell) => fits(valueOf(cell))));
  const filled = titles.filter((name) => holds(name, (value) => value !== ''));
  const title = filled.find((name) => holds(name, (value) => typeof value === 'number')) ?? filled.at(0);
  const others = filled.filter((name) => name !== title);
  if (title === undefined)
    throw new InputError(wanted ? `the sheet ${quoted(wanted)} is empty` : 'the workbook is empty', { file });
  if (others.length > 0) {
    const remedy = `Choose a sheet with ${optionText('sheet', 'NAME')}`;
    options.onWarning?.(`${file}: the sheet ${quoted(title)} was read, and not ${listed(others)}. ${remedy}`);
  }
  return new WorkbookSheet(file, title, Sheets[title], valueOf);
}
