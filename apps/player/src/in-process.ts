import { setImmediate as turn } from 'node:timers/promises';
import { Agents } from '@kyfan/agent';
import { Router, askedAmong, seatsOf, sizesOf } from '@kyfan/game';
import type { AnswerTo, Fields, Game, Players, PublicPlayer, Question, Traffic, Trip } from '@kyfan/game';
import { Cancelled } from '@kyfan/numerics';
import { DEFAULT_SILENCE, RoundFrames, TICKET_LENGTH, checkNumbers, writeHello, writeWelcome } from '@kyfan/protocol';
import { inProcessPeers } from './consensus/in-process-peers';
import { layoutOf } from './layout';
import { TOKEN_LENGTH, localHello } from './orders';
import { failedToAnswer } from './session';

/** How long rounds may follow one another before signals, timers and other sockets get their turn. */
const TURN_MS = 20;

export interface InProcessPlayers extends Players {
  /** What each process of a local run would have exchanged in the last round. */
  lastTrips(): Trip[];
}

function seatingBytes(players: PublicPlayer[]): number {
  const names = players.map(({ name }) => name);
  const hello = writeHello(localHello(names, '0'.repeat(TOKEN_LENGTH)));
  return hello.length + writeWelcome({ silence: DEFAULT_SILENCE, ticket: '0'.repeat(TICKET_LENGTH) }).length;
}

/** The players in this process, with no socket. Their traffic is what an undisturbed local run would have had. */
export function inProcessPlayers(
  game: Game,
  options: { processes?: number; earlier?: Traffic } = {},
): InProcessPlayers {
  const everyone = [...game.public.players.keys()];
  const groups = layoutOf(everyone, options.processes);
  const parties = groups.map((group) => group.map((index) => game.public.players[index]));
  const frames = parties.map((party) => new RoundFrames(sizesOf(party)));
  let trips = groups.map((players, k) => ({ players, bytes: seatingBytes(parties[k]) }));
  const traffic = { extraRounds: 0, messages: 0, bytes: 0, ...options.earlier, processes: 0 };
  const countTrips = (): void => {
    traffic.messages += 2 * trips.length;
    for (const { bytes } of trips) traffic.bytes += bytes;
  };
  traffic.extraRounds++;
  countTrips();

  const seats = seatsOf(game);
  const agents = new Agents(seats);
  const router = new Router(game.public);
  const route = router.route(everyone);
  const store: Fields = {};
  let lastTurn = performance.now();

  async function compute(work: () => void): Promise<void> {
    if (performance.now() - lastTurn > TURN_MS) {
      await turn();
      lastTurn = performance.now();
    }
    try {
      work();
    } catch (error) {
      throw error instanceof Cancelled ? error : failedToAnswer(error);
    }
  }

  return {
    async ask<Q extends Question>(question: Q): Promise<AnswerTo<Q>> {
      const answer = router.blankAnswer(question);
      await compute(() => {
        trips = groups
          .map((players, k) => ({ players, bytes: frames[k].measure(question) }))
          .filter(({ players }) => askedAmong(question, players));
        countTrips();
        router.place(agents.answer(router.slice(question, route, store)), route, answer);
        for (const [field, values] of Object.entries(answer)) checkNumbers(field, values);
      });
      return answer as AnswerTo<Q>;
    },
    peers: inProcessPeers(seats, traffic, compute),
    traffic: () => ({ ...traffic }),
    lastTrips: () => trips,
  };
}
