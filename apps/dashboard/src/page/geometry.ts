import { counted } from '@kyfan/game';
import type { Frame, Header, Sketch } from '@kyfan/trace';
import { Camera } from './camera';
import { card, fill, html, say, svg } from './dom';
import { count, figure } from './format';
import { glyph, marksIn, type ShownMark } from './marks';
import { INSET_ZOOM, Picture } from './picture';
import type { Panel } from './playback';

const FEW_VARIABLES = 10;

function caption({ dimension, constraints, undrawn }: Sketch, frame: Frame | undefined, zoom: number): string {
  return [
    dimension > 2 && constraints.length
      ? 'Shaded: what is feasible with the other variables held at x; a step moves those too'
      : 'Shaded: the feasible set',
    undrawn && `${counted(undrawn, 'constraint')} not drawn`,
    frame?.tau && `step size τ\u00a0=\u00a0${figure(frame.tau, 3)}`,
    zoom >= INSET_ZOOM && `zoom\u00a0×${zoom < 1e6 ? count(Number(zoom.toPrecision(2))) : figure(zoom, 1)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function keyEntry(mark: ShownMark): HTMLElement {
  const icon = svg('svg', { viewBox: '-10 -10 20 20', 'aria-hidden': 'true' }, glyph(mark, [0, 0], 7));
  return html('li', {}, icon, html('span', {}, html('b', { class: mark.name }, mark.symbol), ` ${mark.meaning}`));
}

function pickers({ coordinates }: Sketch, chosen: number[], redraw: () => void): HTMLSelectElement[] {
  const selects = ['across', 'up'].map((direction, axis) => {
    const options = coordinates.map(({ label }) => html('option', {}, label));
    const select = html('select', { id: direction, 'aria-label': `Variable ${direction}` }, ...options);
    select.selectedIndex = chosen[axis];
    select.onchange = () => {
      const other = 1 - axis;
      if (select.selectedIndex === chosen[other]) selects[other].selectedIndex = chosen[other] = chosen[axis];
      chosen[axis] = select.selectedIndex;
      redraw();
    };
    return select;
  });
  return selects;
}

/** In a large game most variables soon rest on a bound. Until the user picks, those give way to ones that do not. */
function preferFree(
  { coordinates }: Sketch,
  chosen: number[],
  selects: HTMLSelectElement[],
  { prediction }: Frame,
): void {
  const free = (j: number): boolean =>
    prediction?.[j] !== coordinates[j].lower && prediction?.[j] !== coordinates[j].upper;
  selects.forEach((select, axis) => {
    const other = coordinates.findIndex((_, j) => free(j) && !chosen.includes(j));
    if (!free(chosen[axis]) && other >= 0) select.selectedIndex = chosen[axis] = other;
  });
}

/** The method's geometry in the plane of two variables, which are written to `chosen` as the user picks them. */
export function geometry({ game, settings }: Header, chosen: number[], redraw: () => void): Panel {
  let settled = game.dimension <= FEW_VARIABLES;
  const [across, up] = pickers(game, chosen, () => {
    settled = true;
    redraw();
  });
  const follow = html('input', { id: 'follow', type: 'checkbox', checked: '' });
  follow.onchange = redraw;
  const tools = [html('label', {}, '→', across), html('label', {}, '↑', up), html('label', {}, follow, 'Zoom in')];
  const canvas = svg('svg', { role: 'img', 'aria-label': "The feasible set, the path and this iteration's points" });
  const stage = html('div', { class: 'stage' }, canvas);
  const note = html('p', { class: 'note' });
  const key = html('ol', { class: 'key' });
  new ResizeObserver(redraw).observe(stage);
  const calm = matchMedia('(prefers-reduced-motion)');
  const camera = new Camera();
  let animation = 0;

  return {
    element: card('geometry', 'One iteration', html('div', { class: 'tools' }, ...tools), stage, note, key),
    show({ history: { frames, result }, frame, index, atHead, speed, paused }) {
      if (!settled && frame) preferFree(game, chosen, [across, up], frames[frames.length - 1]);
      const marks = frame ? marksIn(frame, settings.method) : [];
      fill(key, ...marks.map(keyEntry));
      if (!stage.clientWidth || !stage.clientHeight) return;
      const picture = new Picture(game, chosen, { frames, index, marks }, [stage.clientWidth, stage.clientHeight]);
      // At the end there is no step left to see, so the view opens onto the whole path.
      const wanted = follow.checked && !(result && atHead) ? picture.close : picture.whole;
      camera.aim(wanted, performance.now(), !calm.matches && (paused || speed !== 'off'));
      const draw = (): void => {
        const view = camera.view(performance.now());
        fill(canvas, ...picture.draw(view));
        say(note, caption(game, frame, picture.whole.half[0] / view.half[0]));
        if (view !== camera.target) animation = requestAnimationFrame(draw);
      };
      cancelAnimationFrame(animation);
      draw();
    },
  };
}
