import type { Frame, PointName, Sketch } from '@kyfan/trace';
import { between, serves, viewAround, type Point, type View } from './camera';
import { card, fill, html, rem, say, svg } from './dom';
import { count, counted, figure } from './format';
import { glyph, marksIn } from './marks';
import { Plane } from './plane';
import type { Panel, Playback } from './playback';
import { feasiblePolygon, wallsOf } from './slice';

const GLIDE_MILLISECONDS = 400;
const INSET_SHARE = 0.27;

function pointIn(frame: Frame, name: PointName, [i, j]: number[]): Point {
  return [frame[name]?.[i] ?? NaN, frame[name]?.[j] ?? NaN];
}

/** Both axes have the same unit, so that a projection looks like one, unless the variables differ vastly in size. */
function unitRatio(points: Point[]): number {
  const [u, v] = [0, 1].map((axis) => Math.max(0, ...points.map((point) => Math.abs(point[axis]) || 0)));
  const powers = Math.log10(v / u);
  return Math.abs(powers) > 1.5 && Number.isFinite(powers) ? 10 ** Math.round(powers) : 1;
}

/** The view of the whole run, with those corners of the feasible set that are near it. */
function overview(sketch: Sketch, chosen: number[], frames: Frame[], aspect: number): View {
  const points = frames.flatMap((frame) =>
    (['x', 'prediction', 'next'] as const).map((name) => pointIn(frame, name, chosen)),
  );
  const shape = aspect * unitRatio(points);
  const near = viewAround(points, shape, sketch.coordinates[chosen[0]].simplex ? 1000 : 8);
  const polygon = feasiblePolygon(wallsOf(sketch, chosen, frames.at(-1)), near, points[0] ?? [0, 0]);
  const corners = polygon.filter(({ wall }, k) => wall && polygon.at(k - 1)?.wall);
  return viewAround([...points, ...corners.map(({ point }) => point)], shape, 1.25);
}

function caption({ dimension, constraints, undrawn }: Sketch, frame: Frame | undefined, zoom: number): string {
  return [
    dimension > 2 && constraints.length ? 'Shaded: the feasible slice through x' : 'Shaded: the feasible set',
    undrawn && `${counted(undrawn, 'constraint')} not drawn`,
    frame?.tau && `step size τ = ${figure(frame.tau, 3)}`,
    zoom >= 2 && `magnified ${zoom < 1e6 ? count(Number(zoom.toPrecision(2))) : figure(zoom, 1)} times`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function keyOf(frame: Frame): HTMLElement[] {
  return marksIn(frame).map((mark) => {
    const icon = svg('svg', { viewBox: '-10 -10 20 20', 'aria-hidden': 'true' }, glyph(mark, [0, 0], 7));
    return html('li', {}, icon, html('span', {}, html('b', { class: mark.name }, mark.symbol), ` ${mark.meaning}`));
  });
}

function pickers({ coordinates }: Sketch, chosen: number[], redraw: () => void): HTMLSelectElement[] {
  return ['across', 'up'].map((direction, axis) => {
    const options = coordinates.map(({ label }) => html('option', {}, label));
    const select = html('select', { id: direction, 'aria-label': `Variable ${direction}` }, ...options);
    select.onchange = () => {
      if (select.selectedIndex === chosen[1 - axis]) chosen[1 - axis] = chosen[axis];
      chosen[axis] = select.selectedIndex;
      redraw();
    };
    return select;
  });
}

/** The method's geometry in the plane of two variables, which are written to `chosen` as the user picks them. */
export function geometry(sketch: Sketch, chosen: number[], redraw: () => void): Panel {
  const selects = pickers(sketch, chosen, redraw);
  const follow = html('input', { id: 'follow', type: 'checkbox', checked: '' });
  follow.onchange = redraw;
  const picture = svg('svg', { role: 'img', 'aria-label': "The feasible set, the path and this iteration's points" });
  const stage = html('div', { class: 'stage' }, picture);
  const note = html('p', { class: 'note' });
  const key = html('ol', { class: 'key' });
  const tools = html(
    'div',
    { class: 'tools' },
    html('label', {}, '→', selects[0]),
    html('label', {}, '↑', selects[1]),
    html('label', {}, follow, 'Zoom in'),
  );
  new ResizeObserver(redraw).observe(stage);

  let view: View | undefined;
  let target: View | undefined;
  let glide = 0;
  let moved = 0;

  const draw = ({ history: { frames }, frame, index }: Playback, shown: View, whole: View, size: Point): void => {
    const em = rem();
    const x = frame ? pointIn(frame, 'x', chosen) : whole.centre;
    const walls = wallsOf(sketch, chosen, frame);
    const path = frames.slice(0, index + 1).map((each) => pointIn(each, 'x', chosen));
    const scenery = (plane: Plane, detailed: boolean): SVGElement[] => {
      const polygon = feasiblePolygon(walls, plane.view, x);
      return [
        plane.region(polygon),
        ...(detailed ? plane.grid() : []),
        ...plane.walls(polygon, detailed),
        ...plane.path(path),
      ];
    };
    const plane = new Plane(shown, size, em);
    fill(picture, ...scenery(plane, true));
    const zoom = whole.half[0] / shown.half[0];
    if (zoom >= 2) {
      const [width, height] = size.map((side) => INSET_SHARE * side);
      const map = new Plane(whole, [width, height], em);
      // The map takes the upper corner that is further from this iteration's points.
      const crowding = (left: number): number =>
        Math.min(
          ...(frame ? marksIn(frame) : []).map(({ name }) => {
            const [across, down] = plane.pixel(pointIn(frame as Frame, name, chosen));
            return Math.max(Math.abs(across - left - width / 2) - width / 2, down - height);
          }),
        );
      const [left, right] = [0.5 * em, size[0] - width - 0.5 * em];
      const place = {
        x: crowding(right) > 2 * em || crowding(right) >= crowding(left) ? right : left,
        y: 0.5 * em,
        width,
        height,
      };
      const sheet = (name: string): SVGElement => svg('rect', { class: name, width, height });
      picture.append(
        svg(
          'svg',
          { class: 'map', ...place },
          sheet('sheet'),
          ...scenery(map, false),
          map.outline(shown),
          sheet('border'),
        ),
      );
    }
    if (frame) picture.append(...plane.iteration(marksIn(frame), ({ name }) => pointIn(frame, name, chosen)));
    say(note, caption(sketch, frame, zoom));
    view = shown;
  };

  return {
    element: card('geometry', 'One iteration', tools, stage, note, key),
    show(playback) {
      const { frame, history, speed, paused } = playback;
      selects.forEach((select, axis) => (select.selectedIndex = chosen[axis]));
      if (frame) fill(key, ...keyOf(frame));
      const size: Point = [stage.clientWidth, stage.clientHeight];
      const whole = overview(sketch, chosen, history.frames, size[1] / size[0]);
      const points = frame ? marksIn(frame).map(({ name }) => pointIn(frame, name, chosen)) : [];
      const still = points.every(([u, v]) => u === points[0][0] && v === points[0][1]);
      const wanted = follow.checked && !still ? viewAround(points, whole.half[1] / whole.half[0], 1.55) : whole;

      cancelAnimationFrame(glide);
      const from = view;
      const hurried = (!paused && speed === 'off') || performance.now() - moved < GLIDE_MILLISECONDS;
      if (!target || !serves(target, wanted)) [target, moved] = [wanted, performance.now()];
      const [to, began] = [target, performance.now()];
      if (!from || from === to || hurried || matchMedia('(prefers-reduced-motion)').matches)
        return draw(playback, to, whole, size);
      const advance = (): void => {
        const time = (performance.now() - began) / GLIDE_MILLISECONDS;
        draw(playback, time < 1 ? between(from, to, time * time * (3 - 2 * time)) : to, whole, size);
        if (time < 1) glide = requestAnimationFrame(advance);
      };
      advance();
    },
  };
}
