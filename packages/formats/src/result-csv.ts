import { InputError, type Result } from '@kyfan/game';
import { readNumbers } from './cell-numbers';
import { csvText, originalText, type CsvCell } from './csv-text';
import { readSheet } from './delimiter';
import { quoted } from './excerpt';
import type { TableOptions } from './table-options';

/** One figure a row. Words go under `text`, so that `value` is a column of numbers. */
const HEADER = ['kind', 'name', 'variable', 'index', 'text', 'value'];

type Values = Map<string, number | number[]>;

export function resultToCsv({ players, prices, ...run }: Result): string {
  const rows: CsvCell[][] = [HEADER];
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
    for (const kind of ['cost', 'payoff', 'regret'] as const) {
      if (player[kind] !== undefined) rows.push([kind, player.name, '', '', '', player[kind]]);
    }
  }
  for (const [name, value] of Object.entries(prices)) add('price', name, '', value);
  return csvText(rows);
}

/** The format, strategies and prices of a result's CSV, in the shape of its JSON. Its rows may be in any order. */
export function resultFromCsv(path: string, options: TableOptions): unknown {
  const sheet = readSheet(path, options);
  const headers = Array.from({ length: sheet.width(0) }, (_, column) => sheet.cell(0, column).toLowerCase());
  const [kind, name, variable, index, , value] = HEADER.map((header) => headers.indexOf(header));
  if (Math.min(kind, name, variable, index, value) < 0) {
    throw new InputError(`this is not a result: its header should be ${HEADER.join(',')}`, sheet.place(0));
  }
  const rows = Array.from({ length: sheet.rows }, (_, row) => row).filter((row) => {
    const what = sheet.cell(row, kind);
    return what === 'strategy' || what === 'price' || (what === 'run' && sheet.cell(row, name) === 'format');
  });
  const numbers = readNumbers({ sheet, rows, columns: [value] }, options);

  let format: number | undefined;
  const prices: Values = new Map();
  const players = new Map<string, Values>();
  const put = (values: Values, key: string, row: number, number: number): void => {
    const k = sheet.isEmpty(row, index) ? undefined : sheet.plain(row, index) - 1;
    if (k !== undefined && !(k >= 0 && k < sheet.rows)) {
      throw new InputError(
        `${quoted(sheet.cell(row, index))} is not an index of ${quoted(key)}`,
        sheet.place(row, index),
      );
    }
    const known = values.get(key) ?? [];
    if (!Array.isArray(known) || (k === undefined ? known.length > 0 : k in known)) {
      throw new InputError(`this value of ${quoted(key)} is given twice`, sheet.place(row));
    }
    if (k !== undefined) known[k] = number;
    values.set(key, k === undefined ? number : known);
  };
  rows.forEach((row, k) => {
    const owner = originalText(sheet.cell(row, name));
    if (sheet.cell(row, kind) === 'run') format = numbers[k];
    else if (sheet.cell(row, kind) === 'price') put(prices, owner, row, numbers[k]);
    else {
      const strategy: Values = players.get(owner) ?? new Map();
      players.set(owner, strategy);
      put(strategy, originalText(sheet.cell(row, variable)), row, numbers[k]);
    }
  });
  return {
    format,
    players: Array.from(players, ([name, strategy]) => ({ name, strategy: Object.fromEntries(strategy) })),
    prices: Object.fromEntries(prices),
  };
}
