import { card, count, duration, facts, fill, html, say } from '@kyfan/dashboard/page';
import type { HostView } from '../messages';
import { marketFacts } from './market';
import { qrCode } from './qr-code';
import { seatTile, type SeatTile } from './seat-tile';
import { sliderList } from './sliders';
import { followTheme } from './theme';
import './host.css';

/** Commands go one after another, and of those that wait only the newest with each key is kept. */
const waiting = new Map<string, string>();
let isSending = false;
async function command(key: string, path: string, values: Record<string, string>): Promise<void> {
  waiting.set(key, `${path}${location.search}&${new URLSearchParams(values)}`);
  if (isSending) return;
  isSending = true;
  for (const [next, url] of waiting) {
    waiting.delete(next);
    // If it fails, the stream has failed too, and the page says so.
    await fetch(url, { method: 'POST' }).catch(() => {});
  }
  isSending = false;
}

const heading = html('h1');
const status = html('span', { id: 'status', 'aria-live': 'polite' });
const effort = html('p', { class: 'note' });
const market = html('dl', { id: 'market' });
const notice = html('div', { id: 'notice', role: 'status' });
const [invitation, story, taken] = [html('div', { id: 'invitation' }), html('p', { id: 'story' }), html('span')];
const admit = html('input', { id: 'admit', type: 'checkbox' });
const sliders = sliderList((name, value) => void command(`move ${name}`, 'move', { name, value: `${value}` }));
const parameters = card(
  'parameters',
  'Public parameters',
  '',
  sliders.element,
  html('p', { id: 'fault', class: 'bad', role: 'alert' }),
);
const list = html('ul', { id: 'tiles' });
let tiles: SeatTile[] = [];
/** The bars keep their scale until strategies have shrunk to a quarter, or a tighter cap would seem to change nothing. */
let scale = 0;

function build({ title, description, link, seats, sliders }: HostView): void {
  document.title = `${title} · kyfan`;
  say(heading, title);
  say(story, description ?? '');
  const isLocal = /^(127\.|localhost$|\[::1\]$)/.test(new URL(link).hostname);
  fill(
    invitation,
    qrCode(link),
    html('a', { href: link, target: '_blank', rel: 'noreferrer' }, link),
    isLocal &&
      html(
        'p',
        { class: 'note late' },
        'Only this machine can open it. For phones, use ',
        html('code', {}, '--listen'),
      ),
  );
  tiles = seats.map((_, seat) => seatTile(() => void command(`free ${seat}`, 'free', { seat: `${seat}` })));
  fill(list, ...tiles.map(({ element }) => element));
  list.classList.toggle('many', seats.length > 24);
  parameters.hidden = !sliders.length;
}

function show(view: HostView): void {
  if (!tiles.length) build(view);
  const [text, tone] = view.isSolving
    ? ['solving', 'live']
    : view.status === 'solved'
      ? ['equilibrium', 'good']
      : [view.status, 'bad'];
  say(status, text);
  status.className = tone;
  say(effort, view.rounds ? `The last solve took ${count(view.rounds)} rounds and ${duration(view.seconds)}.` : '');
  say(notice, (!view.isSolving && view.message) || '');
  say(parameters.lastElementChild!, view.refusal ? `That move was undone: ${view.refusal}.` : '');
  say(
    taken,
    `${view.seats.filter(({ presence }) => presence === 'playing').length} of ${view.seats.length} playing. Stand-ins play the rest.`,
  );
  facts(market, marketFacts(view));
  if (!isSending) {
    sliders.show(view.sliders);
    admit.checked = view.isAdmitting;
  }
  invitation.classList.toggle('closed', !view.isAdmitting);
  const largest = Math.max(Number.MIN_VALUE, ...view.seats.flatMap(({ strategy }) => strategy.map(Math.abs)));
  scale = Math.max(largest, Math.min(scale, 4 * largest));
  view.seats.forEach((seat, k) => tiles[k].show(seat, scale));
}

followTheme();
admit.onchange = () => void command('admit', 'admit', { value: `${admit.checked}` });
document.body.append(
  html('header', {}, html('div', {}, html('div', { class: 'name' }, heading, status), effort), market),
  html(
    'main',
    {},
    html('aside', {}, card('join', 'Scan to take a seat', html('label', {}, admit, ' open'), invitation), parameters),
    card('seats', 'Seats', taken, story, notice, list),
  ),
);
const events = new EventSource(`events${location.search}`);
events.onmessage = ({ data }) => show(JSON.parse(data));
events.onerror = () => {
  say(status, 'out of reach');
  status.className = 'bad';
};
