/** What a benchmark is given, and how it reports: Markdown tables on standard output. */

export interface Bench {
  /** A scratch folder, removed afterwards. */
  folder: string;
  seed: number;
  /** Small sizes, to see that a benchmark works. The targets are meant for the full sizes. */
  quick: boolean;
}

/** A figure beside its baseline from the same run. */
export interface Comparison {
  what: string;
  unit: string;
  ours: number;
  baseline: number;
  /** What the baseline is. */
  against: string;
  /** On ours/baseline, but for `timesLess`, which is the least baseline/ours. */
  target?: { atMost: number } | { timesLess: number } | { within: number };
}

export type Cell = string | number;

/** Prints any tables of its own with `printTable`, and returns the figures to judge. */
export type Benchmark = (bench: Bench) => Promise<Comparison[]>;

function show(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  if (cell !== 0 && Math.abs(cell) < 1e-3) return cell.toExponential(1);
  return cell.toLocaleString('en-US', cell >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

export function printTable(header: string[], rows: Cell[][]): void {
  const lines = [header, header.map(() => '---'), ...rows.map((row) => row.map(show))];
  const widths = header.map((_, k) => Math.max(...lines.map((line) => line[k].length)));
  for (const line of lines) console.log(`| ${line.map((cell, k) => cell.padEnd(widths[k])).join(' | ')} |`);
  console.log();
}

function verdict({ ours, baseline, target }: Comparison): { ratio: string; target: string; holds?: boolean } {
  const ratio = ours / baseline;
  if (!target) return { ratio: `${show(ratio)}×`, target: '' };
  if ('atMost' in target) {
    return { ratio: `${show(ratio)}×`, target: `at most ${target.atMost}×`, holds: ratio <= target.atMost };
  }
  if ('within' in target) {
    const holds = Math.abs(ratio - 1) <= target.within;
    return { ratio: `${show(ratio)}×`, target: `within ${show(100 * target.within)}%`, holds };
  }
  const holds = 1 / ratio >= target.timesLess;
  const shown = ratio <= 1 ? `${show(1 / ratio)}× less` : `${show(ratio)}× more`;
  return { ratio: shown, target: `at least ${target.timesLess}× less`, holds };
}

/** Returns how many miss their target. */
export function printComparisons(comparisons: Comparison[]): number {
  const verdicts = comparisons.map(verdict);
  printTable(
    ['figure', 'kyfan', 'baseline', 'ratio', 'target', 'holds'],
    comparisons.map(({ what, unit, ours, baseline, against }, k) => {
      const { ratio, target, holds } = verdicts[k];
      const judged = holds === undefined ? '' : holds ? 'yes' : '**no**';
      return [what, `${show(ours)} ${unit}`, `${show(baseline)} ${unit} (${against})`, ratio, target, judged];
    }),
  );
  return verdicts.filter(({ holds }) => holds === false).length;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median of each measurement. They take turns, so that a busy spell of the machine falls on all alike. */
export async function medians(repeats: number, ...measurements: (() => number | Promise<number>)[]): Promise<number[]> {
  const samples = measurements.map((): number[] => []);
  for (let turn = 0; turn < repeats; turn++) {
    for (const [k, measure] of measurements.entries()) samples[k].push(await measure());
  }
  return samples.map(median);
}

/** The processor time that a task takes in this process. */
export function cpuMilliseconds(task: () => unknown): number {
  const before = process.cpuUsage();
  task();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
