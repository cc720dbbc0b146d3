import { ownValue, type Indices, type Result } from '@kyfan/game';
import { csvText, type CsvCell } from '../tables/csv-text';

/** One figure a row. Words go under `text`, so that `value` is a column of numbers. */
export const FIELDS = ['kind', 'name', 'variable', 'index', 'text', 'value'] as const;
const FIGURES = ['cost', 'payoff', 'regret'] as const;
export const KINDS = ['run', 'strategy', ...FIGURES, 'multiplier', 'price', 'aggregate'];

export type Field = (typeof FIELDS)[number];
type Entries = number | null | (number | null)[];

/** An index's heading. One that is called like a field gets an underscore, as does one that only looks so. */
const LIKE_FIELD = new RegExp(`^(?:${FIELDS.join('|')})_*$`, 'i');
const headingOf = (index: string): string => (LIKE_FIELD.test(index) ? `${index}_` : index);
export const indexOf = (heading: string): string => (LIKE_FIELD.test(heading) ? heading.slice(0, -1) : heading);

/** After the fields comes a column for each index, which holds its labels. */
export function resultToCsv({ players, prices, aggregates = {}, indices = {}, ...run }: Result): string {
  const rows: CsvCell[][] = [];
  const columns = new Map<string, number>();
  const add = (start: string[], value: Entries, own: Indices = {}, labels?: string[]): void => {
    if (!Array.isArray(value)) return void rows.push([...start, '', '', value]);
    const places = Object.entries(own).map(([index, labels]) => {
      if (!columns.has(index)) columns.set(index, FIELDS.length + columns.size);
      return { column: columns.get(index)!, labels };
    });
    value.forEach((entry, k) => {
      const row: CsvCell[] = [...start, k + 1, places.length ? '' : labels?.[k], entry];
      for (const { column, labels } of places) row[column] = labels[k];
      rows.push(row);
    });
  };
  for (const [name, field] of Object.entries(run)) {
    const parts: [string, CsvCell][] = field && typeof field === 'object' ? Object.entries(field) : [['', field]];
    for (const [part, value] of parts)
      rows.push(['run', name, part, '', ...(typeof value === 'string' ? [value, ''] : ['', value])]);
  }
  for (const player of players) {
    for (const [variable, value] of Object.entries(player.strategy))
      add(['strategy', player.name, variable], value, ownValue(player.indices, variable), player.labels);
    for (const kind of FIGURES) if (player[kind] !== undefined) add([kind, player.name, ''], player[kind]);
    for (const [name, value] of Object.entries(player.multipliers ?? {})) add(['multiplier', player.name, name], value);
  }
  for (const [name, value] of Object.entries(prices)) add(['price', name, ''], value, ownValue(indices.prices, name));
  for (const [name, value] of Object.entries(aggregates))
    add(['aggregate', name, ''], value, ownValue(indices.aggregates, name));
  const header = [...FIELDS, ...Array.from(columns.keys(), headingOf)];
  return csvText([header, ...rows.map((row) => header.map((_, column) => row[column]))]);
}
