import type { Frame, Sketch } from '@kyfan/trace';
import { Chart, type Line } from './chart';
import { bar, card, fill, html } from './dom';
import { count, figure } from './format';
import type { Panel } from './playback';
import { colourOf, swatch } from './plot';

const MOST_ROWS = 4;

/** Each shared constraint's price beside its use: a price is positive only where a constraint is used up. */
export function prices({ constraints, priced, shared }: Sketch): Panel {
  const chart = new Chart('Prices, and the use of their constraints, by iteration', {
    right: (use) => `${figure(use)}%`,
  });
  const rows = html('ul', { class: 'meters' });
  const some =
    shared > MOST_ROWS
      ? `dearest ${MOST_ROWS} of ${shared > priced ? `${priced} sampled from ` : ''}${count(shared)}; `
      : '';
  return {
    element: card('prices', 'Prices', `${some}dashed: use of the constraint`, chart.element, rows),
    show(playback) {
      const { frame, history } = playback;
      const price = (at: Frame | undefined, k: number): number => at?.price?.[k] ?? NaN;
      const excess = (at: Frame | undefined, k: number): number => at?.excess?.[k] ?? NaN;
      const latest = (k: number): number => Math.abs(price(history.frames.at(-1), k));
      const dearest = [...Array(priced).keys()].sort((a, b) => latest(b) - latest(a)).slice(0, MOST_ROWS);
      const lines: Line[] = [];
      const items = dearest
        .sort((a, b) => a - b)
        .map((k) => {
          const { label, limit } = constraints[k];
          const colour = colourOf(k);
          // A constraint without a constant has no limit to take a share of, so its widest swing stands in.
          const scale = limit || Math.max(...history.frames.map((at) => Math.abs(excess(at, k)) || 0)) || 1;
          const use = (at?: Frame): number => 100 * (1 + excess(at, k) / scale);
          lines.push(
            { colour, value: (at) => price(at, k) },
            { colour, value: use, dashed: true, right: true, width: 1.2 },
          );
          const meter = bar(use(frame) / 100);
          meter.style.color = `var(--${colour})`;
          const used = limit ? `${figure(use(frame), 3)}% used` : `slack ${figure(-excess(frame, k), 2)}`;
          const cells = [html('span', {}, label), html('b', {}, figure(price(frame, k))), meter];
          return html(
            'li',
            {},
            swatch({ colour }),
            ...cells,
            html('span', { class: use(frame) > 100.05 ? 'bad' : 'note' }, used),
          );
        });
      fill(rows, ...items);
      chart.show(lines, playback);
    },
  };
}
