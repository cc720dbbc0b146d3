import { counted } from '@kyfan/game';
import type { Header } from '@kyfan/trace';
import { facts, html, say, svg } from './dom';
import { bytes, count, duration, figure } from './format';
import type { Panel, Playback } from './playback';

const UNITS = new Map(
  Object.entries({ latency: 'ms', jitter: 'ms', straggler: 'ms', bandwidth: 'Mbit/s', dropouts: 'a question' }),
);

function state({ history, running, cutOff, paused, atHead }: Playback): [text: string, tone: string] {
  const status = history.result?.result.status;
  if (!running && !atHead) return ['replay', 'live'];
  if (status) return [status, status === 'solved' ? 'good' : 'bad'];
  if (cutOff) return ['coordinator out of reach', 'bad'];
  if (!running) return ['trace ends early', 'late'];
  if (history.seatings.at(-1)?.missing) return ['waiting for players', 'late'];
  return paused ? ['paused', 'late'] : ['running', 'live'];
}

function description({ game, settings, network }: Header): string {
  const conditions = Object.entries(network ?? {}).filter(([name, value]) => value && UNITS.has(name));
  return [
    counted(game.players, 'player'),
    settings.method,
    game.shared && `${settings.coupling} coupling`,
    ...conditions.map(([name, value]) => `${name} ${value} ${UNITS.get(name)}`),
  ]
    .filter(Boolean)
    .join(' · ');
}

/** The theme follows the system's until the button is pressed. */
function themeButton(redraw: () => void): HTMLElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const halfMoon = [
    svg('circle', { cx: 12, cy: 12, r: 8, class: 'outline' }),
    svg('path', { d: 'M12 4a8 8 0 0 1 0 16z' }),
  ];
  const icon = svg('svg', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, ...halfMoon);
  const button = html('button', { id: 'theme', 'aria-label': 'Dark theme', title: 'Light or dark' }, icon);
  const set = (dark: boolean): void => {
    document.documentElement.dataset.theme = dark ? 'dark' : 'light';
    button.setAttribute('aria-pressed', `${dark}`);
    redraw();
  };
  set(system.matches);
  system.onchange = () => set(system.matches);
  button.onclick = () => set(document.documentElement.dataset.theme !== 'dark');
  return button;
}

export function masthead(header: Header, redraw: () => void): Panel {
  const status = html('a', { id: 'status', 'aria-live': 'polite' });
  const figures = html('dl', { id: 'figures' });
  const name = html('div', { class: 'name' }, html('h1', {}, header.game.name), status);
  const title = html('div', { class: 'title' }, name, html('p', { class: 'note' }, description(header)));
  return {
    element: html('header', {}, title, figures, themeButton(redraw)),
    show(playback) {
      const [text, tone] = state(playback);
      say(status, text);
      status.className = tone;
      const result = playback.history.result?.result;
      if (result) status.href = '#result';
      const { frame } = playback;
      const now = (playback.atHead && result) || frame;
      facts(figures, [
        ['Iteration', count(playback.atHead && result ? result.iterations : frame?.iteration)],
        ['Residual', figure(now?.residual, 2)],
        ['Rounds', count(now?.rounds)],
        ['Traffic', bytes(now?.bytes)],
        ['Time', duration(now?.seconds)],
      ]);
    },
  };
}
