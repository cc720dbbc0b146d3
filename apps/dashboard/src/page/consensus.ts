import { counted } from '@kyfan/game';
import type { Header, ShownGraph } from '@kyfan/trace';
import { Chart, type Line } from './chart';
import { card, html, say } from './dom';
import { figure } from './format';
import { graphPicture } from './graph';
import type { Panel } from './playback';
import { colourOf } from './plot';

const MOST_IN_LEGEND = 4;

function column(title: Node | string, note: Node | string, ...content: Element[]): HTMLElement {
  const head = html('div', { class: 'head' }, html('b', {}, title), html('span', { class: 'note' }, note));
  return html('div', { class: 'along' }, head, ...content);
}

/** A run without a centre: who talks to whom, each player's estimate of one total, and how far they are from agreeing. */
export function consensus({ game, settings }: Header, graph: ShownGraph, redraw: () => void): Panel {
  const picture = graphPicture(graph, settings.graph === 'grid' ? game.players : undefined, settings.tol);
  const choice = html(
    'select',
    { 'aria-label': 'Which estimates are shown' },
    ...graph.totals.map((label, value) => html('option', { value }, label)),
  );
  choice.onchange = redraw;
  const estimates = new Chart("The players' estimates by iteration");
  const errors = new Chart('The disagreement by iteration, on a log scale', { log: true });

  const estimateLines = (k: number): Line[] => [
    ...graph.players.map((name, i): Line => ({
      label: graph.players.length <= MOST_IN_LEGEND ? name : undefined,
      colour: colourOf(i),
      width: 1.2,
      value: ({ consensus }) => consensus?.estimates[k]?.[i],
    })),
    {
      label: 'true value, or mean price',
      colour: 'ink',
      dashed: true,
      value: ({ consensus }) => consensus?.targets[k],
    },
  ];
  const errorLines: Line[] = [
    {
      label: 'worst relative error',
      colour: 'c1',
      value: (frame) => frame.consensus?.disagreement,
      text: (value) => figure(value, 2),
    },
  ];

  const progress = html('span');
  const some = graph.players.length < game.players ? `; the first ${graph.players.length} players` : '';
  const row = html(
    'div',
    { class: 'alongside' },
    column('Graph', 'red: far from agreeing; green: agreed', picture.element),
    graph.totals.length > 0 && column(choice, 'as each player estimates it', estimates.element, estimates.legend),
    column('Disagreement', progress, errors.element, errors.legend),
  );
  return {
    element: card('consensus', 'No centre', `${settings.graph}, ${counted(graph.allLinks, 'link')}${some}`, row),
    show(playback) {
      picture.colour(playback.frame?.consensus?.errors ?? []);
      if (graph.totals.length > 0) estimates.show(estimateLines(Number(choice.value)), playback);
      say(progress, `after ${counted(playback.frame?.consensus?.exchanges ?? 0, 'exchange')}`);
      errors.show(errorLines, playback);
    },
  };
}
