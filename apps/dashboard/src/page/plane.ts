import { marksOf, visiblePart, type Point, type View } from './camera';
import { svg } from './dom';
import { tick } from './format';
import { labels } from './labels';
import { arrow, glyph, type ShownMark } from './marks';
import type { Corner, Wall } from './slice';

/** Draws a view of the plane into a rectangle of pixels. */
export class Plane {
  constructor(
    readonly view: View,
    private readonly size: Point,
    private readonly em: number,
  ) {}

  pixel([u, v]: Point): Point {
    const { centre, half } = this.view;
    const [width, height] = this.size;
    return [(width * (1 + (u - centre[0]) / half[0])) / 2, (height * (1 - (v - centre[1]) / half[1])) / 2];
  }

  grid(): SVGElement[] {
    const { em, size, view } = this;
    return [0, 1].flatMap((axis) => {
      const digits = Math.max(3, Math.log10(Math.abs(view.centre[0]) / view.half[0] + 1) + 3);
      const { step, marks } = marksOf(view, axis, size[axis] / (em * (axis ? 4 : 0.6 * digits + 2.5)));
      return marks.flatMap((mark) => {
        const at = this.pixel([mark, mark])[axis];
        const line = svg('path', { class: 'grid', d: axis ? `M0 ${at}H${size[0]}` : `M${at} 0V${size[1]}` });
        const [x, y] = axis ? [0.4 * em, at - 0.3 * em] : [at + 0.3 * em, size[1] - 0.4 * em];
        const fits = axis ? y > em && y < size[1] - 1.5 * em : x < size[0] - 0.5 * em * digits;
        return fits ? [line, svg('text', { class: 'tick', x, y }, tick(mark, step))] : [line];
      });
    });
  }

  region(polygon: Corner[]): SVGElement {
    return svg('polygon', { class: 'feasible', points: polygon.map(({ point }) => this.pixel(point)).join(' ') });
  }

  walls(polygon: Corner[], named: boolean): SVGElement[] {
    const edges = new Map<Wall, [Point, Point][]>();
    polygon.forEach(({ point, wall }, k) => {
      const edge: [Point, Point] = [this.pixel(point), this.pixel(polygon[(k + 1) % polygon.length].point)];
      if (wall && !edges.get(wall)?.push(edge)) edges.set(wall, [edge]);
    });
    return [...edges].flatMap(([wall, list]) => {
      const d = list.map(([a, b]) => `M${a}L${b}`).join('');
      const line = svg('path', { class: wall.constraint ? 'wall constraint' : 'wall', d });
      return named ? [line, ...this.wallName(wall, wall.equality ? list.slice(0, 1) : list)] : [line];
    });
  }

  path(points: Point[]): SVGElement[] {
    const round = (point: Point): string =>
      this.pixel(point)
        .map((value) => value.toFixed(1))
        .join();
    const parts = points.slice(1).map((point, k) => visiblePart(points[k], point, this.view));
    const d = parts.map((part) => (part ? `M${round(part[0])}L${round(part[1])}` : '')).join('');
    const dots = points
      .slice(-100)
      .filter((point) => this.sees(point))
      .map((point) => `M${round(point)}h0`);
    return [svg('path', { class: 'path', d }), svg('path', { class: 'path dots', d: dots.join('') })];
  }

  /** One iteration: arrows from x, the line on which the compromise lies, and the labelled points. */
  iteration(points: Map<ShownMark, Point>): SVGElement[] {
    const { em } = this;
    const placed = [...points]
      .filter(([, point]) => this.sees(point, 10))
      .map(([mark, point]): [ShownMark, Point] => [mark, this.pixel(point)]);
    const at = new Map(placed.map(([{ name }, point]) => [name, point]));
    const [x, stepX, stepY] = [at.get('x'), at.get('stepX'), at.get('stepY')];
    const moves = [...at].flatMap(([name, to]) => {
      const from = (name === 'next' && at.get('compromise')) || x;
      return from && name !== 'compromise' && name !== 'x' ? [{ name, from, to }] : [];
    });
    const along = moves.flatMap(({ from, to }) =>
      [0.15, 0.3, 0.5, 0.7, 0.85].map((t): Point => [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])]),
    );
    return [
      ...(stepX && stepY ? [svg('path', { class: 'shaft compromise', d: `M${stepX}L${stepY}` })] : []),
      ...moves.flatMap(({ from, to, name }) => arrow(from, to, name, em)),
      ...placed.map(([mark, point]) => glyph(mark, point, 0.48 * em)),
      ...labels(placed, along, 1.15 * em, this.size),
    ];
  }

  /** Outlines another view, at a size that can still be seen. */
  outline({ centre, half }: View): SVGElement {
    const [x, y] = this.pixel(centre);
    const [width, height] = [0, 1].map((axis) =>
      Math.max(0.6 * this.em, (this.size[axis] * half[axis]) / this.view.half[axis]),
    );
    return svg('rect', { class: 'lens', x: x - width / 2, y: y - height / 2, width, height });
  }

  private sees(point: Point, slack = 1): boolean {
    return point.every((value, axis) => Math.abs(value - this.view.centre[axis]) <= slack * this.view.half[axis]);
  }

  /** The name runs along the wall, just outside it and off its middle, where the iterates tend to be. */
  private wallName({ label, constraint }: Wall, edges: [Point, Point][]): SVGElement[] {
    const length = ([a, b]: [Point, Point]): number => Math.hypot(b[0] - a[0], b[1] - a[1]);
    const whole = edges.reduce((sum, edge) => sum + length(edge), 0);
    const width = 0.5 * this.em * label.length;
    if (whole < width + 2 * this.em) return [];
    let left = Math.min(whole / 2, Math.max(0.2 * whole, width / 2 + 2.5 * this.em));
    const edge = edges.find((each) => (left -= length(each)) <= 0) ?? edges[0];
    const [[x, y], [toX, toY]] = edge;
    const angle = (Math.atan2(toY - y, toX - x) * 180) / Math.PI;
    const upright = Math.abs(angle) > 90 ? 'rotate(180)' : '';
    const transform = `translate(${toX} ${toY}) rotate(${angle}) translate(${left} ${0.8 * this.em}) ${upright}`;
    return [svg('text', { class: constraint ? 'wall-name constraint' : 'wall-name', transform }, label)];
  }
}
