import type { Point } from './camera';
import { svg } from './dom';
import type { ShownMark } from './marks';

interface Box {
  at: Point;
  half: Point;
}

/** Covering a point or another label is this much worse than crossing an arrow. */
const COVERING = 8;
/** The cost of standing further from the point, as beyond an arrow that passes close by. */
const FAR = 4;

function nearness(a: Box, b: Box, em: number): number {
  const gaps = [0, 1].map((axis) => Math.abs(a.at[axis] - b.at[axis]) - a.half[axis] - b.half[axis]);
  return Math.exp((-3 * Math.max(...gaps)) / em);
}

/** Labels the points, each on the side with the most room. Points that fall together share a label. */
export function labels(placed: [ShownMark, Point][], arrows: Point[], em: number, size: Point): SVGElement[] {
  const groups: { at: Point; marks: ShownMark[] }[] = [];
  for (const [mark, at] of placed) {
    const near = groups.find((group) => Math.hypot(group.at[0] - at[0], group.at[1] - at[1]) < 0.7 * em);
    if (!near?.marks.push(mark)) groups.push({ at, marks: [mark] });
  }
  const taken = placed.map(([, at]): Box => ({ at, half: [0.4 * em, 0.4 * em] }));
  const cost = (box: Box): number => {
    const margins = [0, 1].map((axis) => Math.min(box.at[axis], size[axis] - box.at[axis]) - box.half[axis]);
    const covered = taken.reduce((sum, other) => sum + nearness(box, other, em), 0);
    const crossed = arrows.reduce((sum, at) => sum + nearness(box, { at, half: [0, 0] }, em), 0);
    return COVERING * (covered - Math.min(0, ...margins)) + crossed;
  };
  const words = (marks: ShownMark[]): string[] =>
    marks.map(({ symbol }, k) => (k < marks.length - 1 ? `${symbol}, ` : symbol));
  // The longest labels choose first, as they fit in the fewest places.
  groups.sort((a, b) => words(b.marks).join('').length - words(a.marks).join('').length);
  return groups.map(({ at, marks }) => {
    const half: Point = [0.32 * em * words(marks).join('').length, 0.5 * em];
    const spots = Array.from({ length: 16 }, (_, k) => {
      const reach = (k < 8 ? 0.8 : 1.5) * em;
      const [across, down] = [Math.cos((k * Math.PI) / 4), Math.sin((k * Math.PI) / 4)];
      const side = Math.round(across);
      const [x, y] = [at[0] + reach * across, at[1] + reach * down + Math.round(down) * half[1]];
      return {
        at: [x + side * half[0], y] as Point,
        half,
        x,
        y,
        far: k >= 8,
        anchor: ['end', 'middle', 'start'][side + 1],
      };
    });
    const costs = spots.map((spot) => cost(spot) + (spot.far ? FAR : 0));
    const spot = spots[Math.max(0, costs.indexOf(Math.min(...costs)))];
    taken.push(spot);
    const spans = words(marks).map((word, k) => svg('tspan', { class: marks[k].name }, word));
    return svg('text', { class: 'symbol', x: spot.x, y: spot.y, 'text-anchor': spot.anchor }, ...spans);
  });
}
