import { counted } from '@kyfan/game';
import type { SeatingRecord, SeatRecord, ShownProcess, Sketch } from '@kyfan/trace';
import { bar, card, fill, html, say, svg } from './dom';
import { count, duration, party } from './format';
import type { Panel } from './playback';

/** Every round waits a moment for someone. Only a longer wait counts as holding it up. */
const LATE_SECONDS = 0.25;
const EVENTS_SHOWN = 2;
const ROOMY_ROWS = 5;

function toneOf({ connected, holdingSeconds }: ShownProcess): string {
  return !connected ? 'bad' : holdingSeconds > LATE_SECONDS ? 'late' : 'good';
}

function summary({ shown, missing, firstMissing }: SeatingRecord): [text: string, tone: string] {
  if (missing) return [`Waiting for ${party({ name: `${firstMissing}`, players: missing })}`, 'bad'];
  const [latest] = shown.toSorted((a, b) => b.holdingSeconds - a.holdingSeconds);
  if (latest?.holdingSeconds > LATE_SECONDS) return [`Held up by ${party(latest)}`, 'late'];
  const [slowest] = shown.toSorted((a, b) => b.roundSeconds - a.roundSeconds);
  return [slowest?.roundSeconds ? `slowest: ${party(slowest)}` : '', ''];
}

function row(tone: string, name: string, host: string, share?: number, time = ''): HTMLElement {
  const who = html('span', { class: 'who' }, html('b', {}, name), html('span', { class: 'note' }, host));
  const timing = html('span', { class: 'time' }, share !== undefined && bar(share), html('span', {}, time));
  return html('li', { 'data-tone': tone }, who, timing);
}

function rowsOf({ shown, processes, missing }: SeatingRecord): HTMLElement[] {
  const seconds = (process: ShownProcess): number => Math.max(process.roundSeconds, process.holdingSeconds);
  const longest = Math.max(...shown.filter(({ connected }) => connected).map(seconds));
  const rows = shown.map((process) => {
    const { connected, host, pid } = process;
    const place = pid && shown.length <= ROOMY_ROWS ? `${host} · pid ${pid}` : host;
    if (!connected) return row('bad', party(process), place, undefined, 'lost');
    return row(toneOf(process), party(process), place, seconds(process) / longest, duration(seconds(process)));
  });
  const unseen = missing - shown.reduce((sum, { connected, players }) => sum + (connected ? 0 : players), 0);
  if (processes > shown.length) rows.push(row('quiet', `${count(processes - shown.length)} more`, 'processes'));
  if (unseen > 0) rows.push(row('absent', counted(unseen, 'player'), 'not connected'));
  return rows;
}

function eventLine(seat: SeatRecord): HTMLElement {
  const what = seat.event === 'lost' ? 'lost' : 'regained';
  return html('li', { title: seat.reason }, `Iteration ${count(seat.iteration)}: ${what} ${party(seat)}`);
}

/** The coordinator, wired to each player process. */
export function network({ players }: Sketch): Panel {
  const note = html('span', { id: 'holding' });
  const wires = svg('svg', {
    class: 'wires',
    viewBox: '0 0 100 100',
    preserveAspectRatio: 'none',
    'aria-hidden': 'true',
  });
  const list = html('ul', { id: 'processes' });
  const events = html('ul', { id: 'events', class: 'note', 'aria-live': 'polite' });
  const hub = html('div', { class: 'hub' }, html('span', {}, 'coordinator'));
  return {
    element: card('network', 'Network', note, html('div', { class: 'star' }, hub, wires, list), events),
    show({ history: { seatings, seats, frames }, frame, atHead }) {
      const past = ({ iteration }: { iteration: number }): boolean => atHead || iteration <= (frame?.iteration ?? 0);
      const seating = seatings.findLast(past) ?? seatings[0];
      const alone = frames.length ? 'in process' : 'starting';
      const rows = seating ? rowsOf(seating) : [row('quiet', counted(players, 'player'), alone)];
      fill(list, ...rows).classList.toggle('crowded', rows.length > ROOMY_ROWS);
      const wire = ({ dataset }: HTMLElement, k: number): SVGElement => {
        const y = (100 * (k + 0.5)) / rows.length;
        return svg('path', { d: `M0 50C60 50 40 ${y} 100 ${y}`, 'data-tone': dataset.tone });
      };
      fill(wires, ...rows.map(wire));

      const [text, tone] = seating ? summary(seating) : ['', ''];
      say(note, text);
      note.className = tone;
      const lines = seats.filter((seat) => past(seat) && (seat.event === 'lost' || seat.iteration > 0));
      const latest = lines.slice(-EVENTS_SHOWN).map(eventLine);
      if (latest.map((line) => line.textContent).join('') !== events.textContent) fill(events, ...latest);
    },
  };
}
