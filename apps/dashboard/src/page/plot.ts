import type { Label } from '@kyfan/game';
import uPlot from 'uplot';
import { html, rem } from './dom';
import { clipped, count, figure, tick } from './format';

/** So few points are marked one by one. */
const DOTTED_POINTS = 12;

/** How a line is drawn. */
export interface Stroke {
  /** A line without a label is not in the legend. */
  label?: string;
  /** One of the theme's colours, such as `c1`. */
  colour: string;
  width?: number;
  dashed?: boolean;
  right?: boolean;
  /** Shades the space between this line and the one before it. */
  band?: boolean;
  /** Shades the space between this line and 0. */
  filled?: boolean;
}

export interface Axes {
  log?: boolean;
  /** The first axis counts things, and has no marks between them. */
  whole?: boolean;
  /** Words the marks of a second axis. */
  right?(value: number): string;
  /** The horizontal axis has these names at 0, 1 and so on. Nothing lies between names, so lines become bars or dots. */
  names?: Label[];
  /** Told the position of the point under the pointer. */
  onPoint?(at: number | undefined): void;
  afterDraw?(plot: uPlot, colour: (name: string) => string): void;
}

export function colourOf(k: number): string {
  return `c${(k % 10) + 1}`;
}

export function swatch({ colour, dashed, band }: Stroke): HTMLElement {
  const element = html('i', { class: `swatch ${dashed ? 'dashed' : ''} ${band ? 'band' : ''}` });
  element.style.color = `var(--${colour})`;
  return element;
}

function padded(_: uPlot, least: number | null, greatest: number | null): uPlot.Range.MinMax {
  if (least === null || greatest === null) return [0, 1];
  const pad = 0.06 * Math.max(greatest - least, 1e-3 * Math.abs(greatest)) || 1;
  return [least >= 0 ? Math.max(0, least - pad) : least - pad, greatest + pad];
}

function fromZero(plot: uPlot, least: number | null, greatest: number | null): uPlot.Range.MinMax {
  return padded(plot, Math.min(0, least ?? 0), Math.max(0, greatest ?? 0));
}

/** The bars of the `k`th line of several, which stand side by side at each of `length` positions. */
function bars(k: number, lines: number, length: number): uPlot.Series.PathBuilder {
  const width = 0.72 / lines;
  const lefts = Array.from({ length }, (_, at) => at - 0.36 + k * width);
  return uPlot.paths.bars!({
    disp: { x0: { unit: 1, values: () => lefts }, size: { unit: 1, values: () => [width] } },
  });
}

function decades(_: uPlot, least: number | null, greatest: number | null): uPlot.Range.MinMax {
  return [Math.ceil((least ?? 0) - 1), Math.floor((greatest ?? 0) + 1)];
}

/** A uPlot in the page's theme, which follows the size of its element. */
export class Plot {
  readonly element: HTMLElement;
  private plot?: uPlot;
  private built = '';

  constructor(description: string) {
    this.element = html('div', { class: 'chart', role: 'img', 'aria-label': description });
    new ResizeObserver(([{ contentRect }]) => this.plot?.setSize(contentRect)).observe(this.element);
  }

  draw(axes: Axes, lines: Stroke[], positions: number[], heights: number[][]): void {
    const strokes = lines.map(({ colour, filled }) => [colour, filled]);
    const look = [document.documentElement.dataset.theme, innerWidth, strokes, axes.names].join();
    if (look !== this.built) {
      this.plot?.destroy();
      this.plot = new uPlot(this.options(axes, lines), undefined, this.element);
      this.built = look;
    }
    this.plot?.setData([positions, ...heights.map((row) => row.map((y) => (Math.abs(y) < 1e300 ? y : null)))]);
  }

  private options({ log, whole, right, names, onPoint, afterDraw }: Axes, lines: Stroke[]): uPlot.Options {
    const style = getComputedStyle(this.element);
    const colour = (name: string): string => style.getPropertyValue(`--${name}`).trim();
    const em = 0.8 * rem();
    const axis = (more: uPlot.Axis): uPlot.Axis => ({
      stroke: colour('soft'),
      font: `${Math.round(em)}px ${style.fontFamily}`,
      grid: { stroke: colour('rule'), width: 1 },
      ticks: { show: false },
      space: 2.2 * em,
      gap: 0.4 * em,
      size: (_, marks) => Math.ceil(em * (0.7 + 0.68 * Math.max(3, ...(marks ?? []).map(({ length }) => length)))),
      ...more,
    });
    const rounded = (from: number, to: number): number[] =>
      Array.from({ length: to - from }, (_, k) => [1, 2, 5].map((m) => Number(`${m}e${from + k}`))).flat();
    const name = (at: number): string => clipped(String(names?.[at] ?? ''));
    const filled = lines.some((line) => line.filled);
    return {
      width: this.element.clientWidth,
      height: this.element.clientHeight,
      padding: [0.6 * em, right ? 0 : 1.4 * em, 0, 0],
      legend: { show: false },
      cursor: { show: Boolean(onPoint), y: false, points: { show: false }, drag: { x: false } },
      scales: {
        x: {
          time: false,
          range: (_, first, last) =>
            names ? [-0.5, names.length - 0.5] : [first ?? 0, last > first ? last : (first ?? 0) + 1],
        },
        y: { range: log ? decades : filled ? fromZero : padded },
        right: { range: fromZero },
      },
      axes: [
        axis({
          size: 1.7 * em,
          space: em * (names ? 0.6 + 0.58 * Math.max(...names.map((_, at) => name(at).length)) : 4.5),
          grid: { show: false },
          incrs: (plot) => rounded(Array.from(plot.data[0] ?? []).every(Number.isInteger) ? 0 : -12, 12),
          values: (_, marks, _axis, _space, step) =>
            marks.map((mark) => (names ? name(mark) : onPoint ? tick(mark, step) : count(mark))),
        }),
        axis({
          incrs: log ? rounded(0, 3) : rounded(whole ? 0 : -30, 30),
          values: (_, marks, _axis, _space, step) =>
            marks.map((mark) => (log ? `1e${figure(mark)}` : tick(mark, step))),
        }),
        ...(right
          ? [axis({ scale: 'right', side: 1, grid: { show: false }, values: (_, marks) => marks.map(right) })]
          : []),
      ],
      series: [
        {},
        ...lines.map((line, k) => ({
          scale: line.right ? 'right' : 'y',
          stroke: colour(line.colour),
          width: ((line.width ?? (names ? 0 : 2)) * em) / 12,
          dash: line.dashed ? [0.4 * em * devicePixelRatio, 0.35 * em * devicePixelRatio] : undefined,
          fill: line.filled ? `${colour(line.colour)}${names ? 'e0' : '26'}` : undefined,
          ...(names && { paths: line.filled ? bars(k, lines.length, names.length) : () => null }),
          points: {
            show: (plot: uPlot) =>
              names ? !line.filled : plot.data[0].length <= DOTTED_POINTS && line.width === undefined,
            size: names && line.colour !== 'faint' ? em / 1.5 : em / 2,
            fill: colour(line.colour),
          },
        })),
      ],
      bands: lines.flatMap((line, k): uPlot.Band[] =>
        line.band ? [{ series: [k + 1, k], fill: colour('band') }] : [],
      ),
      hooks: {
        draw: [(plot) => afterDraw?.(plot, colour)],
        setCursor: [({ cursor }) => onPoint?.(cursor.idx ?? undefined)],
      },
    };
  }
}
