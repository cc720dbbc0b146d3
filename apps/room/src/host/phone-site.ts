import { readFileSync } from 'node:fs';
import { answer, openSite, pageOf, type Address, type Site } from '@kyfan/dashboard';
import { handoutCodec, type Handout } from '../messages';
import type { Reception } from './reception';
import type { Revision, Revisions } from './revisions';
import type { Seats } from './seats';

/** What the room's link leads to: the player's page, its worker, each seat's handout, and the sockets. */
export function openPhoneSite(
  address: Address,
  revisions: Revisions,
  seats: Seats,
  reception: Reception,
): Promise<Site> {
  const worker = readFileSync(require.resolve('#dist/room-worker.js'));
  return openSite(
    pageOf('room-phone', { worker: true }),
    address,
    (request, response, query) => {
      if (request === 'GET /worker.js') response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(worker);
      else if (request === 'GET /seat') {
        const holder = seats.withTicket(query.get('ticket'));
        if (holder?.line?.admit()) response.end(handoutCodec.pack(handoutOf(revisions.current, holder.seat)));
        else answer(response, 403, 'This ticket holds no seat.');
      } else return false;
      return true;
    },
    (...call) => reception.upgrade(...call),
  );
}

function handoutOf({ number, game }: Revision, seat: number): Handout {
  const { name, players } = game.public;
  return {
    ...game.briefing(seat),
    revision: number,
    title: name,
    player: players[seat],
    cost: game.costs[seat],
    names: game.names[seat],
  };
}
