export type Point = [u: number, v: number];

/** A rectangle of the plane. */
export interface View {
  centre: Point;
  half: Point;
}

/** Below this share of a coordinate's size, a picture would show only rounding. */
const FINEST = 1e-12;

/** The least view of a given shape, `half[1] / half[0]`, that holds the points with room to spare. */
export function viewAround(points: Point[], shape: number, room: number): View {
  const sides = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]).filter(Number.isFinite);
    return values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
  });
  const centre = sides.map(([least, greatest]) => least / 2 + greatest / 2) as Point;
  const [width, height] = sides.map(([least, greatest]) => (room * (greatest - least)) / 2);
  const size = Math.max(Math.abs(centre[0]), Math.abs(centre[1]) / shape);
  const half = Math.max(width, height / shape);
  const least = half ? Math.max(half, FINEST * size, 1e-100) : size / 10 || 1;
  return { centre, half: [least, least * shape] };
}

/** Whether a view can stay where it is in place of a wanted one, so that the picture moves only when it must. */
function serves(view: View, wanted: View): boolean {
  const ratios = [0, 1].map((axis) => wanted.half[axis] / view.half[axis]);
  const inside = (axis: number): boolean =>
    Math.abs(wanted.centre[axis] - view.centre[axis]) / view.half[axis] + 0.85 * ratios[axis] <= 1;
  return Math.abs(ratios[0] / ratios[1] - 1) < 1e-6 && ratios[0] > 0.65 && inside(0) && inside(1);
}

/** Part of the way from one view to another. The size changes by a steady factor, about the point that both share. */
function between(from: View, to: View, share: number): View {
  const ratio = to.half[0] / from.half[0];
  const moved = Math.abs(ratio - 1) < 1e-3 ? share : (ratio ** share - 1) / (ratio - 1);
  const mix = (a: Point, b: Point): Point => [a[0] + moved * (b[0] - a[0]), a[1] + moved * (b[1] - a[1])];
  return { centre: mix(from.centre, to.centre), half: mix(from.half, to.half) };
}

/** The part of a segment that is in view. At a deep zoom its ends lie further off than a browser can draw. */
export function visiblePart(a: Point, b: Point, { centre, half }: View): [Point, Point] | undefined {
  let [enter, leave] = [0, 1];
  for (const axis of [0, 1]) {
    const crossings = [-1, 1].map((side) => (centre[axis] + side * half[axis] - a[axis]) / (b[axis] - a[axis]));
    enter = Math.max(enter, Math.min(...crossings));
    leave = Math.min(leave, Math.max(...crossings));
  }
  const at = (t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
  return enter <= leave ? [at(enter), at(leave)] : undefined;
}

/** Round numbers along one axis of a view, about `wanted` of them. */
export function marksOf({ centre, half }: View, axis: number, wanted: number): { step: number; marks: number[] } {
  const rough = (2 * half[axis]) / wanted;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil((centre[axis] - half[axis]) / step);
  const marks = Array.from({ length: Math.ceil(wanted) + 1 }, (_, k) => (first + k) * step);
  return { step, marks: marks.filter((mark) => mark <= centre[axis] + half[axis]) };
}

const GLIDE_MILLISECONDS = 400;

/** Glides from view to view, and jumps if it is aimed anew before it has arrived. Times are in milliseconds. */
export class Camera {
  target?: View;
  private origin?: View;
  private aimed = -Infinity;

  aim(wanted: View, now: number, smoothly: boolean): void {
    if (this.target && serves(this.target, wanted)) return;
    this.origin = smoothly && now - this.aimed > GLIDE_MILLISECONDS ? this.target : undefined;
    [this.target, this.aimed] = [wanted, now];
  }

  view(now: number): View {
    const time = (now - this.aimed) / GLIDE_MILLISECONDS;
    const target = this.target as View;
    return this.origin && time < 1 ? between(this.origin, target, time * time * (3 - 2 * time)) : target;
  }
}
