import { isSeed, type Axis } from './grid';
import type { Run } from './run';

/** The points on a band are this many, evenly spaced on a logarithmic axis. */
const BAND_POINTS = 160;

/** The runs that differ only in their seeds, in the order of the first of each. */
export function repeatsOf(axes: Axis[], runs: Run[]): Run[][] {
  const groups = new Map<string, Run[]>();
  for (const run of runs) {
    const key = JSON.stringify([run.game, run.point.filter((_, k) => !isSeed(axes[k]))]);
    if (!groups.get(key)?.push(run)) groups.set(key, [run]);
  }
  return [...groups.values()];
}

export type Quartiles = [lower: number, median: number, upper: number];

/** Between two values, a quartile is interpolated. */
export function quartilesOf(values: number[]): Quartiles {
  const sorted = values.toSorted((a, b) => a - b);
  return [0.25, 0.5, 0.75].map((share) => {
    const place = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below + (place % 1) * (above - below);
  }) as Quartiles;
}

type Line = [x: number, y: number][];

/** A line keeps its first height before it begins, and its last after it ends. */
function heightAt(line: Line, x: number): number {
  const next = line.findIndex(([at]) => at > x);
  if (next <= 0) return line.at(next)![1];
  const [[x0, y0], [x1, y1]] = [line[next - 1], line[next]];
  return y0 + ((x - x0) / (x1 - x0)) * (y1 - y0);
}

/**
 * The median of lines that run from left to right, up to the median of their ends, and the outline of the band between
 * their quartiles, up to the upper quartile of their ends.
 */
export function bandOf(lines: Line[]): { median: Line; outline: Line } {
  const [, start] = quartilesOf(lines.map((line) => line[0][0]));
  const [, middleEnd, lateEnd] = quartilesOf(lines.map((line) => line.at(-1)![0]));
  const along = (end: number, quartile: number): Line =>
    Array.from({ length: BAND_POINTS }, (_, k) => {
      const x = start + (k / (BAND_POINTS - 1)) * (end - start);
      return [x, quartilesOf(lines.map((line) => heightAt(line, x)))[quartile]];
    });
  return { median: along(middleEnd, 1), outline: [...along(lateEnd, 0), ...along(lateEnd, 2).reverse()] };
}
