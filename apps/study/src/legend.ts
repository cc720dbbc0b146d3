import { element, escaped, text, widthOf } from './markup';
import { band, line, marker, strokeOf, type Spot } from './strokes';

interface Entry {
  label: string;
  sample: string;
  /** Where the label begins, after the sample. */
  indent: number;
}

const ROW = 19;
const SAMPLE: Spot[] = [
  [0, 0],
  [36, 0],
];

const columnWidth = (entries: Entry[]): number =>
  entries.reduce((most, { label, indent }) => Math.max(most, indent + widthOf(label) + 14), 0);

/** The series in centred columns, then what their markers and bands mean. It is wider than `least` only if a label is. */
export function legend(
  labels: string[],
  least: number,
  seeds: number,
): { markup: string; width: number; height: number } {
  const series = labels.map((label, s) => ({
    label,
    sample: line(SAMPLE, strokeOf(s)) + marker([18, 0], strokeOf(s), true),
    indent: 42,
  }));
  const grey = { ...strokeOf(0), colour: '#666' };
  const endings = [true, false].map((solved) => ({
    label: solved ? 'ends solved' : 'ends unsolved',
    sample: marker([4, 0], grey, solved),
    indent: 14,
  }));
  const outline = [...SAMPLE.map(([x]): Spot => [x, -5]), ...SAMPLE.map(([x]): Spot => [x, 5]).reverse()];
  const spread = {
    label: `median and quartiles of ${seeds} seeds`,
    sample: band(outline, grey) + line(SAMPLE, grey),
    indent: 42,
  };
  const width = Math.max(least, Math.ceil(columnWidth(series)) + 8);
  let [markup, y] = ['', 0];
  for (const entries of [series, endings, ...(seeds > 1 ? [[spread]] : [])]) {
    const step = columnWidth(entries);
    const rows = Math.ceil(entries.length / Math.floor(width / step));
    const across = Math.ceil(entries.length / rows);
    entries.forEach(({ label, sample, indent }, k) => {
      if (k % across === 0) y += ROW;
      const transform = `translate(${Math.round(width / 2 + step * ((k % across) - across / 2))},${y})`;
      markup += element('g', { transform }, sample + text(indent, 4, escaped(label), { 'text-anchor': 'start' }));
    });
  }
  return { markup, width, height: y + 14 };
}
