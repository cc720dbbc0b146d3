import { describe, isSeed, telling, type Axis } from './grid';
import { legend } from './legend';
import { element, escaped, text, widthOf } from './markup';
import type { Run } from './run';
import { logScale, type Scale } from './scale';
import { bandOf, repeatsOf } from './seeds';
import { band, line, marker, strokeOf, type Spot } from './strokes';

export interface Findings {
  axes: Axis[];
  runs: Run[];
  real: boolean;
  interrupted: boolean;
}

/** What the residual is plotted against. */
export const COSTS = { rounds: 'Rounds', bytes: 'Bytes exchanged', seconds: 'Time (s)' };
export type Cost = keyof typeof COSTS;

const PLOT = { width: 290, height: 240 };
const MARGIN = { left: 58, right: 16, top: 42, bottom: 44 };
const CELL = { width: MARGIN.left + PLOT.width + MARGIN.right, height: MARGIN.top + PLOT.height + MARGIN.bottom };
const MAX_SERIES = 8;
/** Exact and diverging runs end at these residuals, or they would flatten all the others. */
const RESIDUALS = { least: 1e-16, most: 1e4 };

/**
 * The first axes make the lines of a panel, while those stay few enough to tell apart. The rest make panels. One
 * method's own settings always make lines, so that the other methods stand beside each of them.
 */
function divide(axes: Axis[], runs: Run[]): { inPanel: number[]; acrossPanels: number[] } {
  const varied = telling(axes).filter((k) => !isSeed(axes[k]));
  const inPanel = varied.filter((k) => k === 0 || axes[k].method);
  const series = (positions: number[]): number =>
    new Set(runs.map(({ point }) => describe(axes, point, positions))).size;
  for (const k of varied) {
    if (!inPanel.includes(k) && (series(inPanel) === 1 || series([...inPanel, k]) <= MAX_SERIES)) inPanel.push(k);
  }
  return { inPanel, acrossPanels: varied.filter((k) => !inPanel.includes(k)) };
}

/** A title across a panel. One too long for it is set smaller, and then cut. */
function title(y: number, words: string, weight: string): string {
  const sizeFor = (shown: string): number => Math.min(13, (12 * (PLOT.width + 2 * MARGIN.right)) / widthOf(shown));
  const kept = [...words].slice(0, 100);
  while (sizeFor(kept.join('')) < 9) kept.pop();
  const shown = kept.join('') === words ? words : `${kept.join('')}…`;
  return text(PLOT.width / 2, y, escaped(shown), { 'font-size': sizeFor(shown), 'font-weight': weight });
}

function frame(x: Scale, y: Scale, cost: Cost): string {
  const { width, height } = PLOT;
  const path = (d: string, stroke: string): string => element('path', { d, stroke, 'stroke-width': 0.7, fill: 'none' });
  let [grid, ticks, labels] = ['', '', ''];
  for (const { value, label } of x.ticks) {
    const at = Number((width * x.place(value)).toFixed(1));
    ticks += `M${at} ${height}v${label ? 4.5 : 2.5}`;
    if (label) [grid, labels] = [`${grid}M${at} 0v${height}`, labels + text(at, height + 20, label)];
  }
  for (const { value, label } of y.ticks) {
    const at = Number((height * (1 - y.place(value))).toFixed(1));
    ticks += `M0 ${at}h${label ? -4.5 : -2.5}`;
    if (label)
      [grid, labels] = [`${grid}M0 ${at}h${width}`, labels + text(-36, at + 4, label, { 'text-anchor': 'start' })];
  }
  labels +=
    text(width / 2, height + 38, COSTS[cost]) + text(-height / 2, -44, 'Residual', { transform: 'rotate(-90)' });
  return path(grid, '#e2e2e2') + path(`M0 0h${width}v${height}H0z${ticks}`, '#000') + labels;
}

/** The residual against one cost, as an SVG document. All panels share their scales, so that they compare by eye. */
export function figureOf({ axes, runs }: Findings, cost: Cost): string {
  const { inPanel, acrossPanels } = divide(axes, runs);
  const labels = [...new Set(runs.map(({ point }) => describe(axes, point, inPanel)))];
  const plotted = (run: Run): Run['curve'] => run.curve.filter((s) => s[cost] > 0 && !Number.isNaN(s.residual));
  const samples = runs.flatMap(plotted);
  const x = logScale(
    samples.map((sample) => sample[cost]),
    0,
    Infinity,
  );
  const y = logScale(
    samples.map((sample) => sample.residual),
    RESIDUALS.least,
    RESIDUALS.most,
  );

  const panels = new Map<string, { head: string; bands: string; lines: string; ends: string }>();
  const spotsOf = (run: Run): Spot[] =>
    plotted(run).map((s) => [PLOT.width * x.place(s[cost]), PLOT.height * (1 - y.place(s.residual))]);
  const groups = repeatsOf(axes, runs);
  for (const repeats of groups) {
    const curves = repeats.map(spotsOf).filter((spots) => spots.length);
    if (!curves.length) continue;
    const [{ game, point }] = repeats;
    const subtitle = describe(axes, point, acrossPanels);
    const key = JSON.stringify([game, subtitle]);
    const head = subtitle ? title(-25, game, 'bold') + title(-9, subtitle, 'normal') : title(-11, game, 'bold');
    const panel = panels.get(key) ?? { head, bands: '', lines: '', ends: '' };
    panels.set(key, panel);
    const { median, outline } = curves.length > 1 ? bandOf(curves) : { median: curves[0], outline: undefined };
    const stroke = strokeOf(labels.indexOf(describe(axes, point, inPanel)));
    const isSolved = repeats.every(({ status }) => status === 'solved');
    if (outline) panel.bands += band(outline, stroke);
    // Earlier series lie on top.
    panel.lines = line(median, stroke) + panel.lines;
    panel.ends = marker(median.at(-1)!, stroke, isSolved) + panel.ends;
  }

  const across = panels.size === 4 ? 2 : Math.min(3, panels.size || 1);
  const bottom = Math.ceil(panels.size / across) * CELL.height;
  const key = legend(labels, across * CELL.width, groups[0].length);
  const [width, height] = [key.width, bottom + key.height];
  const left = MARGIN.left + (width - across * CELL.width) / 2;
  const body = [...panels.values()].map(({ head, bands, lines, ends }, k) => {
    const corner = [left + CELL.width * (k % across), MARGIN.top + CELL.height * Math.floor(k / across)];
    return element('g', { transform: `translate(${corner})` }, head + frame(x, y, cost) + bands + lines + ends);
  });
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
      'font-family': 'Helvetica, Arial, sans-serif',
      'font-size': 12,
    },
    element('title', {}, `Residual against ${cost}`) +
      element('rect', { width, height, fill: '#fff' }) +
      body.join('') +
      element('g', { transform: `translate(0,${bottom})` }, key.markup),
  );
}
