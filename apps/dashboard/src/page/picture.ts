import type { Frame, PointName, Sketch } from '@kyfan/trace';
import { viewAround, type Point, type View } from './camera';
import { rem, svg } from './dom';
import type { ShownMark } from './marks';
import { Plane } from './plane';
import { feasiblePolygon, wallsOf, type Corner, type Wall } from './slice';

const INSET_SHARE = 0.27;
/** A view that is magnified this much gets an inset of the whole. */
export const INSET_ZOOM = 2;

/** Both axes have the same unit, so that a projection looks like one, unless the variables differ vastly in size. */
function unitRatio(points: Point[]): number {
  const [u, v] = [0, 1].map((axis) => Math.max(0, ...points.map((point) => Math.abs(point[axis]) || 0)));
  const powers = Math.log10(v / u);
  return Math.abs(powers) > 1.5 && Number.isFinite(powers) ? 10 ** Math.round(powers) : 1;
}

function still(points: Point[]): boolean {
  return points.every(([u, v]) => u === points[0][0] && v === points[0][1]);
}

/** One iteration and the path to it, in the plane of two chosen coordinates. */
export class Picture {
  /** The view of the whole run, with those corners of the feasible set that are near it. */
  readonly whole: View;
  /** The view of this iteration's points. */
  readonly close: View;
  private readonly walls: Wall[];
  private readonly path: Point[];
  private readonly points: Map<ShownMark, Point>;

  constructor(
    sketch: Sketch,
    chosen: number[],
    { frames, index, marks }: { frames: Frame[]; index: number; marks: ShownMark[] },
    private readonly size: Point,
  ) {
    const point = (frame: Frame, name: PointName): Point => [
      frame[name]?.[chosen[0]] ?? NaN,
      frame[name]?.[chosen[1]] ?? NaN,
    ];
    this.walls = wallsOf(sketch, chosen, frames[index]);
    this.path = frames.slice(0, index + 1).map((frame) => point(frame, 'x'));
    this.points = new Map(marks.map((mark) => [mark, point(frames[index], mark.name)]));

    const visited = frames.flatMap((frame) => [point(frame, 'x'), point(frame, 'prediction'), point(frame, 'next')]);
    const shape = (size[1] / size[0]) * unitRatio(visited);
    const near = viewAround(visited, shape, sketch.coordinates[chosen[0]].simplex ? 1000 : 8);
    const polygon = feasiblePolygon(wallsOf(sketch, chosen, frames.at(-1)), near, visited.at(-1) ?? [0, 0]);
    const corners = polygon.filter(({ wall }, k) => wall && polygon.at(k - 1)?.wall);
    this.whole = still(visited)
      ? near
      : viewAround([...visited, ...corners.map((corner) => corner.point)], shape, 1.25);

    const points = [...this.points.values()];
    this.close = still(points) ? this.whole : viewAround(points, shape, 1.55);
  }

  draw(view: View): SVGElement[] {
    const plane = new Plane(view, this.size, rem());
    const inset = this.whole.half[0] / view.half[0] >= INSET_ZOOM ? [this.inset(plane)] : [];
    return [...this.scenery(plane, true), ...inset, ...plane.iteration(this.points)];
  }

  /** The bounds are drawn apart from the slice, which is empty where the other variables alone break a constraint. */
  private scenery(plane: Plane, detailed: boolean): SVGElement[] {
    const within = (walls: Wall[]): Corner[] =>
      feasiblePolygon(walls, plane.view, this.path.at(-1) ?? plane.view.centre);
    const [range, slice] = [within(this.walls.filter(({ constraint }) => !constraint)), within(this.walls)];
    const cuts = slice.map((corner) => (corner.wall?.constraint ? corner : { point: corner.point }));
    const remark = { class: 'wall-name', x: this.size[0] / 2, y: this.size[1] - 2.2 * rem() };
    return [
      plane.region(slice),
      ...(detailed ? plane.grid() : []),
      ...(detailed && !slice.length ? [svg('text', remark, 'The shaded set is out of view, or empty.')] : []),
      ...plane.walls(range, detailed),
      ...plane.walls(cuts, detailed),
      ...plane.path(this.path),
    ];
  }

  /** It takes the upper right corner, unless the points crowd that one more than the left. */
  private inset(main: Plane): SVGElement {
    const em = rem();
    const [width, height] = this.size.map((side) => INSET_SHARE * side);
    const pixels = [...this.points.values()].map((point) => main.pixel(point));
    const room = (x: number): number =>
      Math.min(
        2 * em,
        ...pixels.map(([across, down]) => Math.max(Math.abs(across - x - width / 2) - width / 2, down - height)),
      );
    const [left, right] = [0.5 * em, this.size[0] - width - 0.5 * em];
    const place = { x: room(right) >= room(left) ? right : left, y: 0.5 * em, width, height };
    const map = new Plane(this.whole, [width, height], em);
    const [sheet, border] = ['sheet', 'border'].map((name) => svg('rect', { class: name, width, height }));
    return svg('svg', { class: 'map', ...place }, sheet, ...this.scenery(map, false), map.outline(main.view), border);
  }
}
