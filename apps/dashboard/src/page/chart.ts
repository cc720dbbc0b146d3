import type { Figure, Frame } from '@kyfan/trace';
import uPlot from 'uplot';
import { fill, html, rem } from './dom';
import { count, figure, tick } from './format';
import type { Playback } from './playback';

/** So few iterations are marked one by one. */
const DOTTED_FRAMES = 12;

export interface Line {
  /** A line without a label is not in the legend. */
  label?: string;
  /** One of the theme's colours, such as `c1`. */
  colour: string;
  value(frame: Frame): Figure | undefined;
  text?(value: Figure | undefined): string;
  width?: number;
  dashed?: boolean;
  right?: boolean;
  /** Shades the space between this line and the one before it. */
  band?: boolean;
}

export interface Axes {
  log?: boolean;
  /** The first axis counts things, and has no marks between them. */
  whole?: boolean;
  /** Words the marks of a second axis. */
  right?(value: number): string;
}

export function colourOf(k: number): string {
  return `c${(k % 10) + 1}`;
}

export function swatch({ colour, dashed, band }: Pick<Line, 'colour' | 'dashed' | 'band'>): HTMLElement {
  const element = html('i', { class: `swatch ${dashed ? 'dashed' : ''} ${band ? 'band' : ''}` });
  element.style.color = `var(--${colour})`;
  return element;
}

function padded(_: uPlot, least: number | null, greatest: number | null): uPlot.Range.MinMax {
  if (least === null || greatest === null) return [0, 1];
  const pad = 0.06 * Math.max(greatest - least, 1e-3 * Math.abs(greatest)) || 1;
  return [least >= 0 ? Math.max(0, least - pad) : least - pad, greatest + pad];
}

/** Zero has no logarithm, and is drawn a decade below all else. */
function logarithms(rows: number[][]): number[][] {
  const least = rows.flat().reduce((low, value) => (value > 0 && value < low ? value : low), 1);
  return rows.map((row) => row.map((value) => Math.log10(value <= 0 ? least / 10 : value)));
}

function decades(_: uPlot, least: number | null, greatest: number | null): uPlot.Range.MinMax {
  return [Math.ceil((least ?? 0) - 1), Math.floor((greatest ?? 0) + 1)];
}

/** Lines over the iterations, with the part after the one on show veiled. */
export class Chart {
  readonly element: HTMLElement;
  readonly legend = html('ul', { class: 'legend' });
  private plot?: uPlot;
  private built = '';
  private shown = Infinity;

  constructor(
    description: string,
    private readonly axes: Axes = {},
  ) {
    this.element = html('div', { class: 'chart', role: 'img', 'aria-label': description });
    new ResizeObserver(([{ contentRect }]) => this.plot?.setSize(contentRect)).observe(this.element);
  }

  show(lines: Line[], { history: { frames }, frame }: Playback): void {
    const entry = (line: Line): HTMLElement => {
      const value = (line.text ?? figure)(frame && line.value(frame));
      return html('li', {}, swatch(line), html('span', {}, line.label), html('b', {}, value));
    };
    fill(this.legend, ...lines.filter(({ label }) => label).map(entry));

    const look = [document.documentElement.dataset.theme, innerWidth, lines.map(({ colour }) => colour)].join();
    if (look !== this.built) {
      this.plot?.destroy();
      this.plot = new uPlot(this.options(lines), undefined, this.element);
      this.built = look;
    }
    this.shown = frame?.iteration ?? Infinity;
    const values = lines.map((line) => frames.map((each) => line.value(each) ?? NaN));
    const heights = (this.axes.log ? logarithms(values) : values).map((row) =>
      row.map((y) => (Math.abs(y) < 1e300 ? y : null)),
    );
    this.plot?.setData([frames.map(({ iteration }) => iteration), ...heights]);
  }

  private options(lines: Line[]): uPlot.Options {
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
    const { log, whole, right } = this.axes;
    return {
      width: this.element.clientWidth,
      height: this.element.clientHeight,
      padding: [0.6 * em, right ? 0 : 1.4 * em, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: (_, first, last) => [first ?? 0, Math.max(last ?? 0, (first ?? 0) + 1)] },
        y: { range: log ? decades : padded },
        right: { range: (plot, least, greatest) => padded(plot, Math.min(0, least ?? 0), greatest) },
      },
      axes: [
        axis({
          size: 1.7 * em,
          space: 4.5 * em,
          grid: { show: false },
          incrs: rounded(0, 12),
          values: (_, marks) => marks.map(count),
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
        ...lines.map((line) => ({
          scale: line.right ? 'right' : 'y',
          stroke: colour(line.colour),
          width: ((line.width ?? 2) * em) / 12,
          dash: line.dashed ? [0.4 * em * devicePixelRatio, 0.35 * em * devicePixelRatio] : undefined,
          points: {
            show: (plot: uPlot) => plot.data[0].length <= DOTTED_FRAMES && line.width === undefined,
            size: em / 2,
            fill: colour(line.colour),
          },
        })),
      ],
      bands: lines.flatMap((line, k): uPlot.Band[] =>
        line.band ? [{ series: [k + 1, k], fill: colour('band') }] : [],
      ),
      hooks: { draw: [(plot) => this.veil(plot, colour('card'), colour('soft'))] },
    };
  }

  private veil(plot: uPlot, paper: string, ink: string): void {
    if (this.shown >= (plot.data[0][plot.data[0].length - 1] ?? 0)) return;
    const { ctx, bbox } = plot;
    const left = plot.valToPos(this.shown, 'x', true);
    ctx.save();
    [ctx.fillStyle, ctx.globalAlpha] = [paper, 0.55];
    ctx.fillRect(left, bbox.top - 2, bbox.left + bbox.width - left + 2, bbox.height + 4);
    [ctx.fillStyle, ctx.globalAlpha] = [ink, 1];
    ctx.fillRect(left, bbox.top, devicePixelRatio, bbox.height);
    ctx.restore();
  }
}
