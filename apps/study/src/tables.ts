import { grouped, ownValue, printable } from '@kyfan/game';
import { applies, isSeed, telling, type Axis } from './grid';
import { FIGURES, type Run } from './run';
import { quartilesOf, repeatsOf, type Quartiles } from './seeds';

/** For people to read. Every cell is safe for a terminal. */
export interface Table {
  header: string[];
  rows: string[][];
}

export interface Summary extends Table {
  /** Why runs are unsolved: each message once, after the numbers of its runs. */
  notes: string[];
}

type Cell = string | number | null;

/** A game's parameter may have any name, that of another column included. */
const columnOf = ({ kind, name }: Axis): string => (kind === 'parameter' ? `parameter:${name}` : name);

/** One record for each run, with every figure in full. */
export function recordsOf(axes: Axis[], runs: Run[]): Record<string, Cell>[] {
  return runs.map((run, r) =>
    Object.fromEntries([
      ['run', r + 1],
      ['game', run.game],
      ...axes.map((axis, k) => [columnOf(axis), run.point[k] ?? null]),
      ['status', run.status],
      ...FIGURES.map((figure) => [figure, run[figure] ?? null]),
      ['message', run.message ?? null],
      ...Object.entries(run.details ?? {}),
    ]),
  );
}

/** The plotted points, which join with the runs on `run`. */
export function curveRecordsOf(runs: Run[]): Record<string, Cell>[] {
  return runs.flatMap(({ curve }, r) => curve.map((sample) => ({ run: r + 1, ...sample })));
}

/** One record for each entry of each aggregate in each run, with a column for each index. */
export function aggregateRecordsOf(axes: Axis[], runs: Run[]): Record<string, Cell>[] {
  return runs.flatMap(({ game, point, status, aggregates = {}, indices }, r) => {
    const run = {
      run: r + 1,
      game,
      ...Object.fromEntries(axes.map((axis, k) => [columnOf(axis), point[k] ?? null])),
      status,
    };
    return Object.entries(aggregates).flatMap(([aggregate, values]) => {
      const own = Object.entries(ownValue(indices?.aggregates, aggregate) ?? {});
      return [values].flat().map((value, k) => {
        const labels = own.map(([index, labels]) => [`index:${index}`, labels[k]]);
        return { ...run, aggregate, value, ...Object.fromEntries(labels) };
      });
    });
  });
}

const SPENT = ['rounds', 'bytes', 'seconds'] as const;

/** Over the runs that gave a result, solved or not. */
function spentBy(repeats: Run[], figure: (typeof SPENT)[number]): Quartiles | undefined {
  const values = repeats.flatMap((run) => run[figure] ?? []);
  return values.length ? quartilesOf(values) : undefined;
}

const countSolved = (runs: Run[]): number => runs.filter(({ status }) => status === 'solved').length;

/** One record for each group of runs that differ only in their seeds. */
export function medianRecordsOf(axes: Axis[], runs: Run[]): Record<string, Cell>[] {
  return repeatsOf(axes, runs).map((repeats) =>
    Object.fromEntries([
      ['game', repeats[0].game],
      ...axes.flatMap((axis, k) => (isSeed(axis) ? [] : [[columnOf(axis), repeats[0].point[k] ?? null]])),
      ['runs', repeats.length],
      ['solved', countSolved(repeats)],
      ...SPENT.flatMap((figure) => {
        const quartiles = spentBy(repeats, figure);
        return ['q1', 'median', 'q3'].map((name, q) => [`${figure}.${name}`, quartiles?.[q] ?? null]);
      }),
    ]),
  );
}

const SHOWN = {
  rounds: grouped,
  bytes: grouped,
  seconds: (value: number) => value.toFixed(3),
  residual: (value: number) => value.toExponential(1),
};

/** The columns that say which run a row is of: its game if there are several, and its values on some axes. */
function namingOf(axes: Axis[], runs: Run[], positions: number[]): { header: string[]; cells(run: Run): string[] } {
  const several = runs.some(({ game }) => game !== runs[0].game);
  return {
    header: [...(several ? ['game'] : []), ...positions.map((k) => axes[k].name)].map(printable),
    cells: ({ game, point }) =>
      [
        ...(several ? [game] : []),
        ...positions.map((k) => (applies(axes[k], point) ? String(point[k] ?? 'auto') : '')),
      ].map(printable),
  };
}

export function mediansOf(axes: Axis[], runs: Run[]): Table {
  const naming = namingOf(
    axes,
    runs,
    telling(axes).filter((k) => !isSeed(axes[k])),
  );
  const groups = repeatsOf(axes, runs);
  return {
    header: [...naming.header, 'solved', ...SPENT.map((figure) => `median ${figure}`)],
    rows: (groups.length < runs.length ? groups : []).map((repeats) => [
      ...naming.cells(repeats[0]),
      `${countSolved(repeats)} of ${repeats.length}`,
      ...SPENT.map((figure) => {
        const median = spentBy(repeats, figure)?.[1];
        return median === undefined ? '' : SHOWN[figure](figure === 'seconds' ? median : Math.round(median));
      }),
    ]),
  };
}

export function summaryOf(axes: Axis[], runs: Run[]): Summary {
  const naming = namingOf(axes, runs, telling(axes));
  const figures = Object.keys(SHOWN) as (keyof typeof SHOWN)[];
  const byMessage = new Map<string, number[]>();
  runs.forEach(({ message }, r) => message && byMessage.set(message, [...(byMessage.get(message) ?? []), r + 1]));
  return {
    header: ['run', ...naming.header, 'status', ...figures],
    rows: runs.map((run, r) => [
      String(r + 1),
      ...naming.cells(run),
      run.status,
      ...figures.map((figure) => (typeof run[figure] === 'number' ? SHOWN[figure](run[figure]) : '')),
    ]),
    notes: [...byMessage].map(([message, numbers]) =>
      printable(`${numbers.length > 1 ? 'Runs' : 'Run'} ${numbers.join(', ')}: ${message}`),
    ),
  };
}
