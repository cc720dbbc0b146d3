import { InputError, type Indices } from '@kyfan/game';
import { readNumbers } from '../tables/cell-numbers';
import { originalText } from '../tables/csv-text';
import { readSheet } from '../tables/sheets/read-sheet';
import { quoted } from '../text/excerpt';
import { checkLimit } from '../limits';
import { parseNumber } from '../text/number';
import type { Sheet } from '../tables/sheets/sheet';
import type { TableOptions } from '../tables/table-options';
import { FIELDS, indexOf, KINDS, type Field } from './result-csv';

/** The kinds of row that a run can start from. */
const READ = ['strategy', 'multiplier', 'price'];

/** The rows below the header, the column of each field, and the other columns by the index that they may hold. */
function findFields(sheet: Sheet): { rows: number[]; at: Record<Field, number>; others: [string, number][] } {
  for (let row = 0; row < sheet.rows; row++) {
    checkLimit('tableColumns', sheet.width(row), { file: sheet.file });
    const filled = sheet.filled(row);
    const find = (field: Field): number =>
      filled.find((column) => sheet.cell(row, column).toLowerCase() === field) ?? -1;
    if (FIELDS.some((field) => field !== 'text' && find(field) < 0)) continue;
    const rows = Array.from({ length: sheet.rows - row - 1 }, (_, k) => row + 1 + k);
    const wide = rows.find((other) => sheet.filled(other).some((column) => column >= sheet.width(row)));
    if (wide !== undefined) throw new InputError('this row has more cells than the header', sheet.place(wide));
    const at = Object.fromEntries(FIELDS.map((field) => [field, find(field)])) as Record<Field, number>;
    const others = filled.filter((column) => !Object.values(at).includes(column));
    return { rows, at, others: others.map((column) => [indexOf(sheet.cell(row, column)), column]) };
  }
  throw new InputError(`this is not a result: its header should be ${FIELDS.join(',')}`, sheet.place(0));
}

/** Values by name, and for each name the labels in each column after the fields. */
interface Figures {
  values: Map<string, number | number[]>;
  indices: Map<string, Map<string, string[]>>;
}

const noFigures = (): Figures => ({ values: new Map(), indices: new Map() });

/** A column that only some entries fill holds notes. */
function indicesIn({ indices }: Figures): Record<string, Indices> | undefined {
  const whole = (byIndex: Map<string, string[]>): Indices =>
    Object.fromEntries([...byIndex].filter(([, labels]) => labels.findIndex((label) => label === undefined) < 0));
  return indices.size
    ? Object.fromEntries(Array.from(indices, ([name, byIndex]) => [name, whole(byIndex)]))
    : undefined;
}

/** The strategies, multipliers and prices of a result's CSV, in the shape of its JSON. Its rows may be in any order. */
export function resultFromCsv(path: string, options: TableOptions): unknown {
  const sheet = readSheet(path, options);
  const { rows: all, at, others } = findFields(sheet);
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
  const rows = all.filter((row) => READ.includes(text(row, 'kind')));
  const numbers = readNumbers({ sheet, rows, columns: [at.value] }, options);
  const put = ({ values, indices }: Figures, key: string, row: number, number: number): void => {
    const labelled = others.filter(([, column]) => !sheet.isEmpty(row, column));
    const known = values.get(key) ?? [];
    const k = sheet.isEmpty(row, at.index) ? undefined : (parseNumber(text(row, 'index')) ?? 0) - 1;
    if (k !== undefined && !(Number.isInteger(k) && k >= 0 && k < sheet.rows)) {
      throw new InputError(
        `${quoted(text(row, 'index'))} is not an index of ${quoted(key)}`,
        sheet.place(row, at.index),
      );
    }
    if (!Array.isArray(known) || (k === undefined ? known.length > 0 : k in known)) {
      throw new InputError(`this value of ${quoted(key)} is given twice`, sheet.place(row));
    }
    values.set(key, k === undefined ? number : known);
    if (k === undefined) return;
    known[k] = number;
    for (const [index, column] of labelled) {
      const byIndex = indices.get(key) ?? new Map<string, string[]>();
      const labels = byIndex.get(index) ?? [];
      labels[k] = originalText(sheet.cell(row, column));
      indices.set(key, byIndex.set(index, labels));
    }
  };

  const prices = noFigures();
  const players = new Map<string, { strategy: Figures; multiplier: Figures }>();
  rows.forEach((row, k) => {
    const [kind, name] = [text(row, 'kind'), text(row, 'name')];
    if (kind === 'price') return put(prices, name, row, numbers[k]);
    const player = players.get(name) ?? { strategy: noFigures(), multiplier: noFigures() };
    players.set(name, player);
    put(kind === 'strategy' ? player.strategy : player.multiplier, text(row, 'variable'), row, numbers[k]);
  });
  return {
    players: Array.from(players, ([name, { strategy, multiplier }]) => ({
      name,
      strategy: Object.fromEntries(strategy.values),
      indices: indicesIn(strategy),
      multipliers: multiplier.values.size ? Object.fromEntries(multiplier.values) : undefined,
    })),
    prices: Object.fromEntries(prices.values),
    indices: { prices: indicesIn(prices) },
  };
}
