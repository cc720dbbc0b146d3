import { InputError, type Result } from '@kyfan/game';
import { readNumbers } from '../tables/cell-numbers';
import { csvText, originalText, type CsvCell } from '../tables/csv-text';
import { readSheet } from '../tables/sheets/read-sheet';
import { quoted } from '../text/excerpt';
import { checkLimit } from '../limits';
import { parseNumber } from '../text/number';
import type { Sheet } from '../tables/sheets/sheet';
import type { TableOptions } from '../tables/table-options';

/** One figure a row. Words go under `text`, so that `value` is a column of numbers. */
const FIELDS = ['kind', 'name', 'variable', 'index', 'text', 'value'] as const;
const FIGURES = ['cost', 'payoff', 'regret'] as const;
const KINDS = ['run', 'strategy', ...FIGURES, 'price'];

type Field = (typeof FIELDS)[number];
type Values = Map<string, number | number[]>;

export function resultToCsv({ players, prices, ...run }: Result): string {
  const rows: CsvCell[][] = [[...FIELDS]];
  const add = (kind: string, name: string, variable: string, value: number | number[], labels?: string[]): void => {
    if (!Array.isArray(value)) rows.push([kind, name, variable, '', '', value]);
    else value.forEach((entry, k) => rows.push([kind, name, variable, k + 1, labels?.[k], entry]));
  };
  for (const [name, value] of Object.entries(run)) {
    rows.push(['run', name, '', '', ...(typeof value === 'string' ? [value, ''] : ['', value])]);
  }
  for (const player of players) {
    for (const [variable, value] of Object.entries(player.strategy))
      add('strategy', player.name, variable, value, player.labels);
    for (const kind of FIGURES) {
      if (player[kind] !== undefined) rows.push([kind, player.name, '', '', '', player[kind]]);
    }
  }
  for (const [name, value] of Object.entries(prices)) add('price', name, '', value);
  return csvText(rows);
}

/** The rows below the header, and the column of each field. */
function findFields(sheet: Sheet): { rows: number[]; at: Record<Field, number> } {
  for (let row = 0; row < sheet.rows; row++) {
    checkLimit('tableColumns', sheet.width(row), { file: sheet.file });
    const filled = sheet.filled(row);
    const find = (field: Field): number =>
      filled.find((column) => sheet.cell(row, column).toLowerCase() === field) ?? -1;
    if (FIELDS.some((field) => field !== 'text' && find(field) < 0)) continue;
    const rows = Array.from({ length: sheet.rows - row - 1 }, (_, k) => row + 1 + k);
    const wide = rows.find((other) => sheet.filled(other).some((column) => column >= sheet.width(row)));
    if (wide !== undefined) throw new InputError('this row has more cells than the header', sheet.place(wide));
    return { rows, at: Object.fromEntries(FIELDS.map((field) => [field, find(field)])) as Record<Field, number> };
  }
  throw new InputError(`this is not a result: its header should be ${FIELDS.join(',')}`, sheet.place(0));
}

/** The strategies and prices of a result's CSV, in the shape of its JSON. Its rows may be in any order. */
export function resultFromCsv(path: string, options: TableOptions): unknown {
  const sheet = readSheet(path, options);
  const { rows: all, at } = findFields(sheet);
  const text = (row: number, field: Field): string => originalText(sheet.cell(row, at[field]));
  const stated = all.find((row) => text(row, 'kind') === 'run' && text(row, 'name') === 'format');
  // The rows of another format need not make sense here.
  const format = stated === undefined ? 1 : Number(text(stated, 'value'));
  if (format !== 1) return { format };

  const unknown = all.find((row) => !KINDS.includes(text(row, 'kind')));
  if (unknown !== undefined) {
    const reason = `${quoted(text(unknown, 'kind'))} is not a kind of row: they are ${KINDS.join(', ')}`;
    throw new InputError(reason, sheet.place(unknown, at.kind));
  }
  const rows = all.filter((row) => ['strategy', 'price'].includes(text(row, 'kind')));
  const numbers = readNumbers({ sheet, rows, columns: [at.value] }, options);
  const put = (values: Values, key: string, row: number, number: number): void => {
    const k = sheet.isEmpty(row, at.index) ? undefined : (parseNumber(text(row, 'index')) ?? 0) - 1;
    if (k !== undefined && !(Number.isInteger(k) && k >= 0 && k < sheet.rows)) {
      throw new InputError(
        `${quoted(text(row, 'index'))} is not an index of ${quoted(key)}`,
        sheet.place(row, at.index),
      );
    }
    const known = values.get(key) ?? [];
    if (!Array.isArray(known) || (k === undefined ? known.length > 0 : k in known)) {
      throw new InputError(`this value of ${quoted(key)} is given twice`, sheet.place(row));
    }
    if (k !== undefined) known[k] = number;
    values.set(key, k === undefined ? number : known);
  };

  const prices: Values = new Map();
  const players = new Map<string, Values>();
  rows.forEach((row, k) => {
    const name = text(row, 'name');
    if (text(row, 'kind') === 'price') return put(prices, name, row, numbers[k]);
    const strategy: Values = players.get(name) ?? new Map();
    players.set(name, strategy);
    put(strategy, text(row, 'variable'), row, numbers[k]);
  });
  return {
    players: Array.from(players, ([name, strategy]) => ({ name, strategy: Object.fromEntries(strategy) })),
    prices: Object.fromEntries(prices),
  };
}
