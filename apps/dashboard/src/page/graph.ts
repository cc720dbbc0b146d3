import { gridWidth } from '@kyfan/game';
import type { Figure, ShownGraph } from '@kyfan/trace';
import { svg } from './dom';
import { clipped } from './format';

const [WIDTH, HEIGHT, MARGIN] = [300, 200, 22];
/** Up to so many players are named in the picture. The others' names show under the pointer. */
const MOST_NAMED = 12;

/** The players of a grid stand in rows, and those of any other graph on an ellipse, in their order. */
function placeOf(k: number, count: number, columns: number | undefined): [number, number] {
  const angle = (2 * Math.PI * k) / count;
  const along = (at: number, of: number): number => (of > 1 ? at / (of - 1) : 0.5);
  const [x, y] = columns
    ? [along(k % columns, columns), along(Math.floor(k / columns), Math.ceil(count / columns))]
    : [(1 + Math.sin(angle)) / 2, (1 - Math.cos(angle)) / 2];
  return [2 * MARGIN + x * (WIDTH - 4 * MARGIN), MARGIN + y * (HEIGHT - 2 * MARGIN)];
}

/** The players and their links. `colour` shades each player by its error, from 1 down to the tolerance on a log scale. */
export function graphPicture(
  { players, links }: ShownGraph,
  gridOf: number | undefined,
  tol: number,
): { element: SVGElement; colour(errors: Figure[]): void } {
  const places = players.map((_, k) => placeOf(k, players.length, gridOf && gridWidth(gridOf)));
  const radius = Math.max(2, Math.min(8, 200 / players.length));
  const path = links.map(([a, b]) => `M${places[a]}L${places[b]}`).join('');
  const nodes = places.map(([cx, cy], k) => svg('circle', { cx, cy, r: radius }, svg('title', {}, players[k])));
  const names = (players.length > MOST_NAMED ? [] : places).map(([x, y], k) => {
    return svg('text', { x, y: y < HEIGHT / 2 ? y - radius - 4 : y + radius + 11 }, clipped(players[k]));
  });
  const attributes = {
    id: 'graph',
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    role: 'img',
    'aria-label': 'The players and their links',
  };
  const wires = svg('path', { d: path, 'stroke-width': Math.min(1.4, 12 / Math.sqrt(links.length || 1)) });
  return {
    element: svg('svg', attributes, wires, ...nodes, ...names),
    colour(errors) {
      nodes.forEach((node, k) => {
        const agreed = Math.max(0, Math.min(1, Math.log(errors[k] ?? 1) / Math.log(tol)));
        node.style.fill = `color-mix(in oklch, var(--good) ${Math.round(100 * agreed)}%, var(--bad))`;
      });
    },
  };
}
