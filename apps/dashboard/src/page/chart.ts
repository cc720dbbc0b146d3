import type { Figure, Frame } from '@kyfan/trace';
import type uPlot from 'uplot';
import { fill, html } from './dom';
import { figure } from './format';
import type { Playback } from './playback';
import { Plot, swatch, type Axes, type Stroke } from './plot';

export interface Line extends Stroke {
  value(frame: Frame): Figure | undefined;
  text?(value: Figure | undefined): string;
}

/** Zero has no logarithm, and is drawn a decade below all else. */
function logarithms(rows: number[][]): number[][] {
  const least = rows.flat().reduce((low, value) => (value > 0 && value < low ? value : low), 1);
  return rows.map((row) => row.map((value) => Math.log10(value <= 0 ? least / 10 : value)));
}

/** Lines over the iterations, with the part after the one on show veiled. */
export class Chart extends Plot {
  readonly legend = html('ul', { class: 'legend' });
  private shown = Infinity;

  constructor(
    description: string,
    private readonly axes: Axes = {},
  ) {
    super(description);
  }

  show(lines: Line[], { history: { frames }, frame }: Playback): void {
    const entry = (line: Line): HTMLElement => {
      const value = (line.text ?? figure)(frame && line.value(frame));
      return html('li', {}, swatch(line), html('span', {}, line.label), html('b', {}, value));
    };
    fill(this.legend, ...lines.filter(({ label }) => label).map(entry));

    this.shown = frame?.iteration ?? Infinity;
    const values = lines.map((line) => frames.map((each) => line.value(each) ?? NaN));
    this.draw(
      { ...this.axes, afterDraw: (plot, colour) => this.veil(plot, colour) },
      lines,
      frames.map(({ iteration }) => iteration),
      this.axes.log ? logarithms(values) : values,
    );
  }

  private veil(plot: uPlot, colour: (name: string) => string): void {
    if (this.shown >= (plot.data[0][plot.data[0].length - 1] ?? 0)) return;
    const { ctx, bbox } = plot;
    const left = plot.valToPos(this.shown, 'x', true);
    ctx.save();
    [ctx.fillStyle, ctx.globalAlpha] = [colour('card'), 0.55];
    ctx.fillRect(left, bbox.top - 2, bbox.left + bbox.width - left + 2, bbox.height + 4);
    [ctx.fillStyle, ctx.globalAlpha] = [colour('soft'), 1];
    ctx.fillRect(left, bbox.top, devicePixelRatio, bbox.height);
    ctx.restore();
  }
}
