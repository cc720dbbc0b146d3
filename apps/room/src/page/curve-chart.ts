import { figure, fill, html, say, svg, tick } from '@kyfan/dashboard/page';
import type { Curve, CurvePoint } from '../phone/curve';

const [WIDTH, HEIGHT] = [340, 190];
const FRAME = { left: 44, right: WIDTH - 16, top: 12, bottom: HEIGHT - 22 };

export interface CurveWords {
  /** The coordinate's name. */
  choice: string;
  maximizes: boolean;
  isEquilibrium: boolean;
}

/** Maps a range of values to pixels, and marks it at round numbers. */
function axis(
  low: number,
  high: number,
  from: number,
  to: number,
): { at(value: number): number; marks: [number, string][] } {
  if (!(high - low > 1e-9 * Math.abs(high)))
    [low, high] = [low - (Math.abs(low) || 1) / 10, high + (Math.abs(high) || 1) / 10];
  const power = 10 ** Math.floor(Math.log10((high - low) / 7));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= (high - low) / 7)!;
  const at = (value: number): number => from + ((to - from) * (value - low)) / (high - low);
  const marks: [number, string][] = [];
  for (let k = Math.ceil(low / step); k * step <= high; k++) marks.push([at(k * step), tick(k * step, step)]);
  return { at, marks };
}

/** The payoff over one's own choice. A finger on it tries out a deviation. */
export function curveChart(): { element: HTMLElement; show(curve: Curve, words: CurveWords): void } {
  const picture = svg('svg', { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-labelledby': 'verdict' });
  const legend = html('p', { class: 'legend note' });
  const verdict = html('p', { id: 'verdict' });

  function show({ points, here }: Curve, { choice, maximizes, isEquilibrium }: CurveWords): void {
    const isPriced = points.some(({ value, priced }) => Math.abs(value - priced) > 1e-6 * Math.abs(value));
    const values = points.flatMap(({ value, priced }) => [value, priced]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const margin = (most - least) / 12;
    const across = axis(points[0].choice, points.at(-1)!.choice, FRAME.left, FRAME.right);
    const up = axis(least - margin, most + margin, FRAME.bottom, FRAME.top);
    const line = (key: 'value' | 'priced'): SVGElement =>
      svg('polyline', {
        class: key,
        points: points.map((point) => `${across.at(point.choice)},${up.at(point[key])}`).join(' '),
      });
    const place = (point: CurvePoint): Record<string, number> => ({
      cx: across.at(point.choice),
      cy: up.at(point.priced),
    });
    const probe = svg('g');
    fill(
      picture,
      ...up.marks.flatMap(([y, text]) => [
        svg('line', { x1: FRAME.left, x2: FRAME.right, y1: y, y2: y }),
        svg('text', { x: FRAME.left - 6, y: y + 4, 'text-anchor': 'end' }, text),
      ]),
      ...across.marks.map(([x, text]) => svg('text', { x, y: HEIGHT - 5, 'text-anchor': 'middle' }, text)),
      svg('line', { class: 'drop', x1: place(here).cx, x2: place(here).cx, y1: place(here).cy, y2: FRAME.bottom }),
      isPriced && line('value'),
      line('priced'),
      svg('circle', { class: 'here', r: 5.5, ...place(here) }),
      probe,
    );
    const noun = maximizes ? 'payoff' : 'cost';
    const key = (name: string, text: string): HTMLElement => html('span', {}, html('i', { class: name }), text);
    fill(
      legend,
      key('priced', isPriced ? `${noun} at the prices` : `your ${noun}`),
      isPriced && key('value', 'ignoring the limits'),
    );

    const rest = isEquilibrium ? 'No. Touch the curve to try it.' : 'Touch the curve to try another choice.';
    say(verdict, rest);
    picture.onpointerdown = picture.onpointermove = ({ clientX }) => {
      const box = picture.getBoundingClientRect();
      const distance = (point: CurvePoint): number =>
        Math.abs(place(point).cx - ((clientX - box.left) / box.width) * WIDTH);
      const tried = points.reduce((a, b) => (distance(b) < distance(a) ? b : a));
      const gain = (maximizes ? 1 : -1) * (tried.priced - here.priced);
      fill(probe, svg('circle', { class: 'tried', r: 5, ...place(tried) }));
      say(
        verdict,
        tried.choice === here.choice
          ? rest
          : `With ${choice} = ${figure(tried.choice, 3)} you would ${gain > 0 ? 'gain' : 'lose'} ${figure(Math.abs(gain), 3)}.`,
      );
    };
  }
  return { element: html('div', { class: 'curve' }, picture, legend, verdict), show };
}
