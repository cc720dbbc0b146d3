import type { Header, Sketch } from '@kyfan/trace';
import { Chart, type Line } from './chart';
import { card } from './dom';
import { bytes, count, figure } from './format';
import type { Panel } from './playback';
import { colourOf } from './plot';

const MOST_COLOURS = 10;

function panel(id: string, title: string, note: string, chart: Chart, lines: () => Line[]): Panel {
  return {
    element: card(id, title, note, chart.element, chart.legend),
    show: (playback) => chart.show(lines(), playback),
  };
}

export function convergence({ settings }: Header): Panel {
  const text: Line['text'] = (value) => figure(value, 2);
  const chart = new Chart('Residual and gap by iteration, on a log scale', { log: true });
  return panel('convergence', 'Convergence', `dashed: tolerance ${figure(settings.tol, 2)}`, chart, () => [
    { label: 'residual', colour: 'c1', value: (frame) => frame.residual, text },
    { label: 'gap L(x, y⁺)', colour: 'c2', value: (frame) => frame.gap, text },
    { colour: 'soft', value: () => settings.tol, dashed: true, width: 1 },
  ]);
}

export function traffic(): Panel {
  const chart = new Chart('Rounds and bytes so far, by iteration', { whole: true, right: bytes });
  return panel('traffic', 'Rounds and bytes', 'in all, by iteration', chart, () => [
    { label: 'rounds', colour: 'c1', value: (frame) => frame.rounds, text: count },
    { label: 'bytes', colour: 'c2', value: (frame) => frame.bytes, text: bytes, dashed: true, right: true },
  ]);
}

/** A few variables get a colour each. Of many, the two in the geometry do, over the spread of them all. */
export function strategies({ coordinates, dimension }: Sketch, chosen: number[]): Panel {
  const text: Line['text'] = (value) => figure(value, dimension > 4 ? 3 : 5);
  const line = (j: number, colour: string): Line => ({
    label: coordinates[j].label,
    colour,
    text,
    value: ({ x }) => x?.[j],
  });
  const quantile = (k: number, more: Partial<Line> = {}): Line => ({
    colour: 'faint',
    width: 0,
    value: ({ spread }) => spread?.[k],
    ...more,
  });
  const sampled = coordinates.length < dimension;
  const background = sampled
    ? [
        quantile(0),
        quantile(4, { band: true, width: 1, label: 'max', text }),
        quantile(1),
        quantile(3, { band: true }),
        quantile(2, { label: 'median', text, colour: 'ink', width: 1.5, dashed: true }),
      ]
    : coordinates.map((_, j): Line => ({ ...line(j, 'faint'), label: undefined, width: 1 }));
  const lines = (): Line[] =>
    dimension <= MOST_COLOURS
      ? coordinates.map((_, j) => line(j, colourOf(j)))
      : [...background, ...chosen.map((j, k) => line(j, colourOf(k)))];
  const note = sampled ? `spread of all ${count(dimension)}` : 'x by iteration';
  return panel('strategies', 'Strategies', note, new Chart('Strategies by iteration'), lines);
}
