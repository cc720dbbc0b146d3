import {
  evenly,
  grouped,
  ownValue,
  Pivot,
  type Indices,
  type Label,
  type PlayerResult,
  type Result,
} from '@kyfan/game';
import widthOf from 'fast-string-width';
import type { Style } from './style';
import { table } from './table';
import { figure } from './text';

/** An index with more values is shown at half as many, evenly spaced. */
const MOST_LABELS = 48;
/** With more lines than this, their least, mean and greatest value are shown. */
const MOST_LINES = 6;
const WIDEST = 110;
const BARS = '▁▂▃▄▅▆▇█';
const MOST_BARS = 24;

/** An indexed variable, aggregate or price, with the entries of all its owners. */
interface Indexed {
  name: string;
  owners: { name?: string; indices: Indices }[];
  values: number[];
}

/** `x[k, t]`. */
export function declared(name: string, indices: Indices): string {
  return `${name}[${Object.keys(indices).join(', ')}]`;
}

export function rangeOf(values: number[]): [least: number, most: number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** The range of some entries, after a bar for each of them, or for each run of them, on a scale that they share with others. */
export function outline(values: number[], [low, high]: [number, number]): string {
  if (values.length === 0) return 'none';
  const run = Math.ceil(values.length / MOST_BARS);
  const bars = Array.from({ length: Math.ceil(values.length / run) }, (_, k) => {
    const part = values.slice(k * run, (k + 1) * run);
    const mean = part.reduce((sum, value) => sum + value) / part.length;
    return BARS[Math.round(((BARS.length - 1) * (mean - low)) / (high - low)) || 0];
  });
  const [least, most] = rangeOf(values).map((value) => figure(Number(value.toPrecision(3))));
  return `${bars.join('')}  ${least === most ? least : `${least} to ${most}`}`;
}

export function indexedVariables(players: PlayerResult[]): Indexed[] {
  const byDeclaration = new Map<string, Indexed>();
  for (const player of players) {
    for (const [name, indices] of Object.entries(player.indices ?? {})) {
      const key = declared(name, indices);
      const found = byDeclaration.get(key) ?? { name, owners: [], values: [] };
      byDeclaration.set(key, found);
      found.owners.push({ name: player.name, indices });
      for (const value of player.strategy[name] as number[]) found.values.push(value);
    }
  }
  return [...byDeclaration.values()];
}

export function indexedFigures({ aggregates, prices, indices }: Result): Indexed[] {
  const of = (values: Result['aggregates'], all: Record<string, Indices> = {}, suffix = ''): Indexed[] =>
    Object.entries(all).map(([name, indices]) => ({
      name: name + suffix,
      owners: [{ indices }],
      values: [ownValue(values, name)].flat().map((value) => value ?? NaN),
    }));
  return [...of(aggregates, indices?.aggregates), ...of(prices, indices?.prices, ' price')];
}

interface Column {
  /** The two lines of its heading. */
  heading: [string, string];
  cells: string[];
}

/** Of many lines, those that are not 0 throughout may be few, as with the prices of a network. */
function columnsOf({ name, values }: Indexed, pivot: Pivot, shown: number[]): Column[] {
  const column = (line: string, row: number[]): Column => ({
    heading: [name, line],
    cells: shown.map((k) => (Number.isNaN(row[k]) ? '' : figure(row[k]))),
  });
  const lines = pivot.lines.length <= MOST_LINES ? [...pivot.lines.keys()] : pivot.nonzero(values);
  if (lines.length <= MOST_LINES) {
    const zeros = shown.map(() => '0');
    const rest: Column[] =
      lines.length < pivot.lines.length ? [{ heading: [name, lines.length ? 'all others' : 'all'], cells: zeros }] : [];
    return [...pivot.pick(values, lines).map((row, k) => column(pivot.lines[lines[k]], row)), ...rest];
  }
  return pivot
    .spread(values)
    .map((row, k) => column(['least', `mean of ${grouped(pivot.lines.length)}`, 'most'][k], row));
}

const widthOfColumn = ({ heading, cells }: Column): number =>
  2 + Math.max(...[...heading, ...cells].map((cell) => widthOf(cell)));

/** A table for each index, with a row for each of its values. One that is too wide is cut between two quantities. */
export function indexTables(all: Indexed[], style: Style): string[][] {
  const tables: { key: string; columns: Column[]; note: string[] }[] = [];
  const met = new Map<Label, number>();
  for (const indexed of all.filter(({ values }) => values.length > 0)) {
    const pivot = new Pivot(indexed.owners, met);
    const { index, labels } = pivot;
    const shown = evenly(labels.length, labels.length > MOST_LABELS ? MOST_LABELS / 2 : Infinity);
    const columns = columnsOf(indexed, pivot, shown);
    const key = JSON.stringify([index, labels]);
    const last = tables.findLast((other) => other.key === key);
    const width = [...(last?.columns ?? []), ...columns].reduce((sum, column) => sum + widthOfColumn(column), 0);
    if (last && width <= Math.min(WIDEST, style.columns)) last.columns.push(...columns);
    else {
      const stub: Column = { heading: [index, ''], cells: shown.map((k) => String(labels[k])) };
      const some = `  … ${shown.length} of ${grouped(labels.length)}, evenly spaced; --out FILE.csv gives them all`;
      tables.push({ key, columns: [stub, ...columns], note: shown.length < labels.length ? [style.dim(some)] : [] });
    }
  }
  return tables.map(({ columns, note }) => {
    const rows = columns[0].cells.map((_, k) => columns.map(({ cells }) => cells[k]));
    return [
      ...table(
        columns.map(({ heading }) => heading),
        rows,
        style,
      ),
      ...note,
    ];
  });
}
