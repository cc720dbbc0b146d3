import { grouped, ownValue, printable } from '@kyfan/game';
import { telling, type Axis } from './grid';
import { FIGURES, type Run } from './run';

/** The runs as people read them. Every cell is safe for a terminal. */
export interface Summary {
  header: string[];
  rows: string[][];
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

const SHOWN = {
  rounds: grouped,
  bytes: grouped,
  seconds: (value: number) => value.toFixed(3),
  residual: (value: number) => value.toExponential(1),
};

export function summaryOf(axes: Axis[], runs: Run[]): Summary {
  const positions = telling(axes);
  const several = runs.some(({ game }) => game !== runs[0].game);
  const figures = Object.keys(SHOWN) as (keyof typeof SHOWN)[];
  const byMessage = new Map<string, number[]>();
  runs.forEach(({ message }, r) => message && byMessage.set(message, [...(byMessage.get(message) ?? []), r + 1]));
  return {
    header: [
      'run',
      ...(several ? ['game'] : []),
      ...positions.map((k) => printable(axes[k].name)),
      'status',
      ...figures,
    ],
    rows: runs.map((run, r) => [
      String(r + 1),
      ...(several ? [printable(run.game)] : []),
      ...positions.map((k) => String(run.point[k] ?? 'auto')),
      run.status,
      ...figures.map((figure) => (typeof run[figure] === 'number' ? SHOWN[figure](run[figure]) : '')),
    ]),
    notes: [...byMessage].map(([message, numbers]) =>
      printable(`${numbers.length > 1 ? 'Runs' : 'Run'} ${numbers.join(', ')}: ${message}`),
    ),
  };
}
