import { figure, html, say } from '@kyfan/dashboard/page';
import type { Presence, SeatView } from '../messages';
import { drawBars } from './bars';

const MARKS: Record<Presence, string> = {
  free: 'free · stand-in',
  joining: 'joining · stand-in',
  playing: 'playing',
  away: 'away · stand-in',
  benched: 'error · stand-in',
};

export interface SeatTile {
  element: HTMLElement;
  /** `scale` is the strategy that fills a bar. */
  show(seat: SeatView, scale: number): void;
}

/** One seat on the host's page: who plays it, and its strategy. */
export function seatTile(onFree: () => void): SeatTile {
  const [who, player, mark, amount, bars] = [
    html('b'),
    html('span', { class: 'note' }),
    html('span', { class: 'mark' }),
    html('output'),
    html('div'),
  ];
  const free = Object.assign(html('button', { title: 'Free this seat' }, '×'), { onclick: onFree });
  const element = html('li', {}, html('div', { class: 'who' }, who, player), free, amount, mark, bars);
  return {
    element,
    show(seat, scale) {
      const { strategy, presence } = seat;
      element.dataset.presence = presence;
      element.title = seat.trouble ?? '';
      free.hidden = presence === 'free';
      free.ariaLabel = `Free the seat of ${seat.player}`;
      say(who, seat.name || seat.player);
      say(player, seat.name && seat.player);
      say(
        mark,
        seat.isProgram
          ? MARKS[presence].replace(/free|playing/, (word) => (word === 'free' ? 'kept' : 'program'))
          : MARKS[presence],
      );
      say(amount, strategy.length === 1 ? figure(strategy[0], 4) : '');
      drawBars(bars, strategy, scale);
    },
  };
}
