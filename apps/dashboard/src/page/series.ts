import type { Figure, ShownSeries } from '@kyfan/trace';
import { card, fill, html, say } from './dom';
import { count, figure } from './format';
import type { Panel, Playback } from './playback';
import { colourOf, Plot, swatch, type Stroke } from './plot';

/** How many charts stand side by side. Each can show any series. */
const SLOTS = 3;
const EARLY_FRAMES = 10;
const NEGLIGIBLE = 1e-8;
const KINDS = { aggregate: 'Aggregates', price: 'Prices', variable: 'Variables' };

interface Line extends Stroke {
  heights: number[];
}

const hasNames = (labels: ShownSeries['labels']): boolean => labels.some((label) => typeof label === 'string');
const titleOf = ({ kind, name }: ShownSeries): string => (kind === 'price' ? `price of ${name}` : name);

/** One series has a line for each owner. Of many, a sample lies on a band from the least to the greatest. */
function linesOf({ kind, labels, lines, allLines }: ShownSeries, values: Figure[]): Line[] {
  const row = (line: number): number[] => labels.map((_, k) => values[line * labels.length + k] ?? NaN);
  const n = lines.length;
  if (allLines === 1) {
    const colour = { aggregate: 'c1', price: 'c2', variable: 'c3' }[kind];
    return [{ label: lines[0], colour, heights: row(0), filled: true }];
  }
  if (n === allLines)
    return lines.map((label, k) => ({ label, colour: colourOf(k), heights: row(k), filled: hasNames(labels) }));
  return [
    { colour: 'faint', width: 0, heights: row(n) },
    { label: `range of all ${count(allLines)}`, colour: 'faint', width: 0, band: true, heights: row(n + 2) },
    ...lines.map((_, k) => ({ label: k ? undefined : `${n} of them`, colour: 'faint', width: 1, heights: row(k) })),
    { label: 'mean', colour: 'c1', width: 2.5, heights: row(n + 1) },
  ];
}

/** The values at the iteration on show. At the last one, and for a series that is not followed, the result has them. */
function valuesOf(k: number, { followed }: ShownSeries, { history, frame, atHead }: Playback): Figure[] {
  const last = history.result?.result.series?.[k];
  const values = ((atHead || !followed) && last) || frame?.series?.[k] || [];
  // What has fallen to a rounding error, as an excess does, must not be drawn at full height.
  const early = history.frames.slice(0, EARLY_FRAMES).flatMap(({ series }) => series?.[k] ?? []);
  const floor = NEGLIGIBLE * early.reduce((most: number, value) => Math.max(most, Math.abs(value ?? 0) || 0), 0);
  return values.every((value) => !(Math.abs(value ?? 0) > floor)) ? values.map((value) => value && 0) : values;
}

/** Under the pointer, the legend also gives the values there. */
function legendOf({ index, labels, name }: ShownSeries, lines: Line[], at: number | undefined): HTMLElement[] {
  const entries = lines.flatMap((line, k) => {
    if (line.label === undefined || (at !== undefined && line.width === 1)) return [];
    const values =
      at === undefined ? [] : (line.band ? [lines[k - 1], line] : [line]).map(({ heights }) => figure(heights[at], 4));
    return html('li', {}, swatch(line), html('span', {}, line.label || name), html('b', {}, values.join(' to ')));
  });
  return at === undefined ? entries : [html('li', {}, html('b', {}, `${index} = ${labels[at]}`)), ...entries];
}

function slot(all: ShownSeries[], first: number, position: number, redraw: () => void): Panel {
  const groups = Object.entries(KINDS).flatMap(([kind, label]) => {
    const options = all.flatMap((series, value) =>
      series.kind === kind ? html('option', { value }, titleOf(series)) : [],
    );
    return options.length ? html('optgroup', { label }, ...options) : [];
  });
  const choice = html('select', { 'aria-label': `What chart ${position + 1} shows` }, ...groups);
  choice.value = String(first);
  choice.onchange = redraw;
  const note = html('span', { class: 'note' });
  const plot = new Plot('The chosen values along their index');
  const legend = html('ul', { class: 'legend' });
  let pointed: number | undefined;
  const onPoint = (at: number | undefined): void => {
    if (at !== pointed) redraw();
    pointed = at;
  };
  return {
    element: html('div', { class: 'along' }, html('div', { class: 'head' }, choice, note), plot.element, legend),
    show(playback) {
      const k = Number(choice.value);
      const series = all[k];
      const { index, set, labels, allLabels, followed } = series;
      const values = valuesOf(k, series, playback);
      const lines = linesOf(series, values);
      const some = labels.length < allLabels ? `, ${labels.length} of ${count(allLabels)}` : '';
      const when = followed ? '' : values.length ? '; at the end' : '; shown when the run ends';
      say(note, `${set ? `${index} in ${set}` : `by ${index}`}${some}${when}`);
      const named = hasNames(labels);
      const positions = labels.map((label, at) => (named ? at : (label as number)));
      plot.draw(
        { names: named ? labels : undefined, onPoint },
        lines,
        positions,
        lines.map(({ heights }) => heights),
      );
      fill(legend, ...legendOf(series, lines, pointed));
    },
  };
}

/** Indexed aggregates, prices and variables along their last index. At first it shows one of each kind. */
export function alongIndex(all: ShownSeries[], redraw: () => void): Panel {
  const firsts = Object.keys(KINDS).map((kind) => all.findIndex((series) => series.kind === kind));
  const chosen = [...new Set([...firsts.filter((k) => k >= 0), ...all.keys()])].slice(0, SLOTS).sort((a, b) => a - b);
  const slots = chosen.map((first, position) => slot(all, first, position, redraw));
  const row = html('div', { class: 'alongside' }, ...slots.map(({ element }) => element));
  return {
    element: card('series', 'Along an index', 'point at a chart for its values', row),
    show: (playback) => slots.forEach((each) => each.show(playback)),
  };
}
