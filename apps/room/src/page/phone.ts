import { card, facts, figure, fill, html, say } from '@kyfan/dashboard/page';
import type { PublicPlayer } from '@kyfan/game';
import { ROOM_LIMITS } from '../limits';
import type { Handout, State } from '../messages';
import type { Report } from '../phone/phone';
import { drawBars } from './bars';
import { costCard } from './cost-card';
import { curveChart } from './curve-chart';
import { Device } from './device';
import { marketFacts } from './market';
import { followTheme } from './theme';
import './phone.css';

/** With more coordinates than this, only the chosen one is shown as a figure, and all as columns while they fit. */
const MOST_FIGURES = 3;
const MOST_COLUMNS = 100;

const title = html('p', { class: 'note' }, 'kyfan');
const heading = html('h1', {}, 'Taking a seat');
const status = html('span', { id: 'status', 'aria-live': 'polite' });
const nickname = html('input', {
  id: 'name',
  type: 'text',
  maxlength: ROOM_LIMITS.name,
  placeholder: 'Your name',
  'aria-label': "Your name, for the host's screen",
});
const story = html('p', { id: 'story' });
const notice = html('div', { id: 'notice', role: 'status' });
const [own, market] = [html('dl', { id: 'own' }), html('dl', { id: 'market' })];
const chooser = html('select', { 'aria-label': 'The choice to draw' });
const chart = curveChart();
const outcome = card('outcome', 'Would deviating pay?', chooser, chart.element);
const entries = html('div', { 'aria-hidden': 'true' });
const figures = html('section', { class: 'card', id: 'figures' }, own, entries, market);
const costs = html('div');

let seat: { ticket: string; player: PublicPlayer; labels: string[]; cost: ReturnType<typeof costCard> } | undefined;

function labelsOf({ variables }: PublicPlayer): string[] {
  return variables.flatMap(({ name, size, vector, labels, indices }) =>
    Array.from(
      { length: size },
      (_, k) => labels?.[k] ?? (vector ? `${name}[${indices?.map((index) => index.labels[k]) ?? k + 1}]` : name),
    ),
  );
}

function announce(text: string, tone: string, explanation?: string, action?: [label: string, act: () => void]): void {
  say(status, text);
  status.className = tone;
  const button = action && Object.assign(html('button', {}, action[0]), { onclick: action[1] });
  fill(notice, explanation && html('p', {}, explanation), button);
}

function sitDown(ticket: string, handout: Handout): void {
  const { player } = handout;
  const labels = labelsOf(player);
  say(title, handout.title);
  say(heading, player.name);
  say(story, handout.description ?? '');
  document.title = `${player.name} · ${handout.title}`;
  if (labels.join() !== seat?.labels.join()) fill(chooser, ...labels.map((label) => html('option', {}, label)));
  chooser.hidden = labels.length < 2;
  // A move of the host's must not wipe what is being typed.
  if (seat?.ticket !== ticket) {
    seat = { ticket, player, labels, cost: costCard(device, handout) };
    fill(costs, seat.cost.element);
    seat.cost.show();
  }
  Object.assign(seat, { player, labels });
  if (!handout.cost && !device.memory.edits.formula)
    announce('no cost yet', 'late', 'This seat has no stand-in. Write its formula below.');
}

function announceState({ status, message, presence, trouble }: State): void {
  if (presence === 'benched')
    announce('stand-in', 'bad', `A stand-in plays your seat. ${trouble}`, ['Try again', () => device.edit({})]);
  else if (status === 'waiting') announce('waiting', 'late', message);
  else if (status !== 'solved') announce('not solved', 'bad', message);
  else if (presence === 'playing') announce('equilibrium', 'good');
  else announce('stand-in', 'late');
}

function showState({ state, strategy, curve }: Extract<Report, { type: 'state' }>): void {
  const { player, labels } = seat!;
  announceState(state);
  figures.hidden = outcome.hidden = !strategy || !curve?.points.length;
  if (!strategy || !curve?.points.length) return;
  const { coordinate } = curve;
  const shown = labels.length > MOST_FIGURES ? [coordinate] : [...labels.keys()];
  chooser.selectedIndex = coordinate;
  entries.hidden = labels.length <= MOST_FIGURES || labels.length > MOST_COLUMNS;
  if (!entries.hidden) drawBars(entries, strategy, Math.max(...strategy.map(Math.abs)), coordinate);
  facts(own, [
    ...shown.map((j): [string, string] => [`Your ${labels[j]}`, figure(strategy[j], 4)]),
    [player.maximizes ? 'Your payoff' : 'Your cost', figure(curve.here.value, 4)],
  ]);
  facts(market, marketFacts(state));
  const isEquilibrium = state.status === 'solved' && state.presence === 'playing';
  chart.show(curve, { choice: labels[coordinate], maximizes: player.maximizes, isEquilibrium });
}

function showEdit(error?: string): void {
  seat!.cost.show(error);
  if (error === undefined && status.className === 'good') announce('solving', 'live');
}

const device: Device = new Device((report) => {
  document.body.classList.toggle('offline', report.type === 'offline');
  if (report.type === 'seated') sitDown(report.ticket, report.handout);
  else if (report.type === 'edited') showEdit(report.error);
  else if (report.type === 'state') showState(report);
  else if (report.reason) announce('no seat', 'bad', report.reason, ['Ask for a seat', () => device.startAfresh()]);
  else announce('reconnecting', 'late', seat && 'A stand-in plays your seat until you are back.');
});

followTheme();
announce('connecting', 'late');
figures.hidden = outcome.hidden = true;
nickname.value = device.memory.name;
nickname.onchange = () => device.rename(nickname.value);
chooser.onchange = () => device.send({ type: 'focus', coordinate: chooser.selectedIndex });
document.body.append(
  html('header', {}, title, status, heading, nickname),
  html('main', {}, story, notice, figures, outcome, costs),
);
