import 'uplot/dist/uPlot.min.css';
import './theme.css';
import './layout.css';
import './panels.css';
import './geometry.css';
import './consensus.css';
import type { Header } from '@kyfan/trace';
import { convergence, strategies, traffic } from './charts';
import { consensus } from './consensus';
import { controls } from './controls';
import { html } from './dom';
import { geometry } from './geometry';
import { masthead } from './masthead';
import { network } from './network';
import { Playback, type Panel } from './playback';
import { prices } from './prices';
import { outcome } from './result';
import { alongIndex } from './series';

let panels: Panel[] | undefined;
let scheduled = false;

function build(header: Header): Panel[] {
  const { game } = header;
  // The two variables of the geometry, at first of two different players. The strategies pick them out too.
  const chosen = [
    0,
    Math.max(
      1,
      game.coordinates.findIndex(({ player }) => player !== game.coordinates[0].player),
    ),
  ];
  const cards = [
    ...(game.coordinates.length > 1 ? [geometry(header, chosen, redraw)] : []),
    convergence(header),
    network(game),
    strategies(game, chosen),
    ...(game.priced ? [prices(game)] : []),
    traffic(),
    outcome(header),
  ];
  const [top, bottom] = [masthead(header, redraw), controls(playback)];
  document.title = `${game.name} · kyfan`;
  const wide = [
    ...(header.graph ? [consensus(header, header.graph, redraw)] : []),
    ...(game.series ? [alongIndex(game.series, redraw)] : []),
  ];
  const grid = html('div', { id: 'cards' }, ...cards.map(({ element }) => element));
  document.body.append(top.element, html('main', {}, ...wide.map(({ element }) => element), grid), bottom.element);
  return [top, ...wide, ...cards, bottom];
}

/** However much changes at once, the page is drawn once, and not at all while it is hidden. */
function redraw(): void {
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(() => {
    scheduled = false;
    if (playback.history.header) panels ??= build(playback.history.header);
    for (const panel of panels ?? []) panel.show(playback);
  });
}

/** Commands go one after another, so that they arrive in order. */
let sent: Promise<unknown> = Promise.resolve();
function command(word: string): void {
  // A command that fails needs no report of its own: the stream has failed too, and the page says so.
  sent = sent.then(() => fetch(`pace/${word}${location.search}`, { method: 'POST' })).catch(() => undefined);
}

function follow(): void {
  const events = new EventSource(`events${location.search}`);
  events.onopen = () => playback.connected(true);
  events.onerror = () => playback.connected(false);
  events.onmessage = ({ data }) => {
    playback.receive(JSON.parse(data));
    if (playback.history.result) events.close();
  };
}

const replay = document.getElementById('replay')?.textContent;
const playback = new Playback(redraw, replay ? undefined : command);
if (replay) playback.receive(JSON.parse(replay));
else follow();
addEventListener('resize', redraw);
