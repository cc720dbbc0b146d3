import { smoothFunction } from '@kyfan/game';
import type { Frame, Sketch } from '@kyfan/trace';
import type { Point, View } from './camera';

/** g(u, v) <= 0, or = 0. */
export interface Wall {
  label: string;
  /** A constraint of the game, as opposed to a bound or a simplex. */
  constraint: boolean;
  equality: boolean;
  at(point: Point): [g: number, byU: number, byV: number];
}

/** A corner of a convex polygon, and the wall along which the edge from it runs, unless that is the view's edge. */
export interface Corner {
  point: Point;
  wall?: Wall;
}

type Height = (point: Point) => number;

const MOST_CUTS = 150;
const NEWTON_STEPS = 12;
/** About a third of a pixel, as a share of half the view. */
const CLOSENESS = 1e-3;

/** The bounds and simplices, which give the two variables' full range whatever the others are. */
function rangeWalls({ coordinates }: Sketch, chosen: number[]): Wall[] {
  const plane = (label: string, a: number, b: number, c: number, equality = false): Wall => ({
    label,
    constraint: false,
    equality,
    at: ([u, v]) => [a * u + b * v + c, a, b],
  });
  const walls = chosen.flatMap((j, axis) => {
    const { label, lower, upper } = coordinates[j];
    const bound = (sign: number, value: number | null, name: string): Wall[] =>
      value === null || !Number.isFinite(value)
        ? []
        : [plane(`${label} ${name}`, sign * (1 - axis), sign * axis, -sign * value)];
    return [...bound(-1, lower, `≥ ${lower}`), ...bound(1, upper, `≤ ${upper}`)];
  });
  const [first, second] = chosen.map((j) => coordinates[j].simplex);
  if (first && first.start === second?.start) walls.push(plane('simplex', 1, 1, -1, first.size === 2));
  return walls;
}

/** The constraints, with every other variable held at x: g(u, v) = g(x) + part(u, v) − part(x). */
function constraintWalls({ constraints }: Sketch, chosen: number[], { x = [], excess = [] }: Frame): Wall[] {
  return constraints.flatMap(({ label, equality, part }, k): Wall[] => {
    const g = part && smoothFunction(part);
    const slots = chosen.map((j) => Array.from(g?.index ?? []).indexOf(j));
    if (!g || slots.every((slot) => slot < 0)) return [];
    const profile = Float64Array.from(x, (value) => value ?? NaN);
    const rest = (excess[k] ?? NaN) - g.value(profile);
    const at: Wall['at'] = (point) => {
      chosen.forEach((j, axis) => (profile[j] = point[axis]));
      const gradient = g.gradient(profile);
      return [g.value(profile) + rest, gradient[slots[0]] ?? 0, gradient[slots[1]] ?? 0];
    };
    return [{ label, constraint: true, equality, at }];
  });
}

export function wallsOf(sketch: Sketch, chosen: number[], frame?: Frame): Wall[] {
  return [...rangeWalls(sketch, chosen), ...(frame ? constraintWalls(sketch, chosen, frame) : [])];
}

function clip(polygon: Corner[], height: Height, wall: Wall): Corner[] {
  return polygon.flatMap((corner, k): Corner[] => {
    const [a, b] = [corner.point, polygon[(k + 1) % polygon.length].point];
    const [here, there] = [height(a), height(b)];
    if (here <= 0 === there <= 0) return here <= 0 ? [corner] : [];
    const t = here / (here - there);
    const point: Point = [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
    return here <= 0 ? [corner, { point, wall }] : [{ point, wall: corner.wall }];
  });
}

/**
 * The tangent to a wall that cuts deepest at a corner, as a height above it in units of `half`. Newton's steps lead
 * from the corner to the wall; where g is undefined at the corner, they start on the way to `inside`.
 */
function tangent(wall: Wall, corner: Point, inside: Point, half: Point): Height | undefined {
  const towards = (share: number): Point => [0, 1].map((k) => corner[k] + share * (inside[k] - corner[k])) as Point;
  let point = [0, 1e-6, 1e-3, 0.1, 0.3, 0.6, 0.9].map(towards).find((each) => wall.at(each).every(Number.isFinite));
  let deepest: Height | undefined;
  for (let step = 0; point && step < NEWTON_STEPS; step++) {
    const [[u, v], [g, byU, byV]]: [Point, number[]] = [point, wall.at(point)];
    const slope = Math.hypot(byU * half[0], byV * half[1]);
    if (!Number.isFinite(g / slope)) break;
    const height: Height = (other) => (g + byU * (other[0] - u) + byV * (other[1] - v)) / slope;
    if (!deepest || height(corner) > deepest(corner)) deepest = height;
    point = g > 0 ? [u - g * byU * (half[0] / slope) ** 2, v - g * byV * (half[1] / slope) ** 2] : undefined;
  }
  return deepest;
}

/**
 * The feasible part of a view, by cutting planes: a corner that breaks a wall is cut off along the wall's tangent
 * there. That takes one cut for a linear wall, and follows any convex one to within a pixel. An equality leaves a sliver.
 */
export function feasiblePolygon(walls: Wall[], { centre: [u, v], half }: View, inside: Point): Corner[] {
  const signs = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  let polygon = signs.map(([a, b]): Corner => ({ point: [u + a * half[0], v + b * half[1]] }));
  for (const wall of walls) {
    const settled = new Set<Corner>();
    for (let cuts = 0, corner; cuts < MOST_CUTS && (corner = polygon.find((each) => !settled.has(each)));) {
      const height = tangent(wall, corner.point, inside, half);
      const sign = height && wall.equality ? Math.sign(height(corner.point)) : 1;
      settled.add(corner);
      if (!height || sign * height(corner.point) <= CLOSENESS) continue;
      polygon = clip(polygon, (point) => sign * height(point) - (wall.equality ? CLOSENESS / 2 : 0), wall);
      cuts++;
    }
  }
  return polygon;
}
