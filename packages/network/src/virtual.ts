import { LatestAnswers, partOf, Router, withLinkDelays } from '@kyfan/game';
import type { AnswerTo, Peers, Network, Players, PredictAnswer, PublicGame, Question, Route, Trip } from '@kyfan/game';
import { Flights } from './flights';

/**
 * Puts in-process players on a virtual clock. It reads `now`, plus the waits that the network would have caused, less
 * what separate processes would have saved by working at once. Each is taken to do its players' share of the work.
 */
export function withNetwork(
  players: Players & { lastTrips(): Trip[] },
  network: Network,
  now: () => number,
  game: PublicGame,
): Players & { now(): number } {
  const flights = new Flights<PredictAnswer | undefined>(network);
  const router = new Router(game);
  const routes = new Map<number, Route>();
  let latest: LatestAnswers | undefined;
  let ahead = 0;

  function routeOf({ players }: Trip): Route {
    if (!routes.has(players[0])) routes.set(players[0], router.route([...players]));
    return routes.get(players[0])!;
  }

  /** All players answer at once, off the clock. `work` gives a process's share of the time that they took. */
  async function compute<Q extends Question>(
    question: Q,
  ): Promise<{ answer: AnswerTo<Q>; trips: Trip[]; work(trip: Trip): number }> {
    const start = now();
    const answer = await players.ask(question);
    const seconds = now() - start;
    ahead -= seconds;
    const trips = players.lastTrips();
    const seats = trips.reduce((sum, trip) => sum + trip.players.length, 0);
    return { answer, trips, work: (trip) => (seconds * trip.players.length) / seats };
  }

  /** Each process is taken to do an equal share of the work, and its report comes by one more trip. */
  function delayed(peers: Peers): Peers {
    const timed: Peers = {
      async watch(rounds, plan) {
        const start = now();
        const report = await peers.watch(rounds, plan);
        const [seconds, trips] = [now() - start, players.lastTrips()];
        ahead += flights.play({ trips, work: () => seconds / trips.length, answer: () => undefined }) - seconds;
        return report;
      },
    };
    return withLinkDelays(timed, network, ({ seconds, extraRounds, messages, bytes }) => {
      ahead += seconds;
      flights.surplus.extraRounds += extraRounds;
      flights.surplus.messages += messages;
      flights.surplus.bytes += bytes;
    });
  }

  return {
    ...players,
    peers: players.peers && delayed(players.peers),
    now: () => now() + ahead,
    async ask(question) {
      const { answer, trips, work } = await compute(question);
      latest = undefined;
      ahead += flights.play({ trips, work, answer: () => undefined });
      return answer;
    },
    async askQuorum(question, quorum) {
      const { answer, trips, work } = await compute(question);
      const answers = (latest ??= new LatestAnswers(router, question));
      // Measured time must not decide who is late, or a seed would not repeat a run. So it is added afterwards.
      ahead += flights.play({
        trips,
        work: () => 0,
        answer: (trip) => partOf(answer, routeOf(trip)),
        onAnswer: (part, trip, round) => answers.place(part!, routeOf(trip), round),
        isEnough: () => answers.suffice(flights.round, trips.length, quorum),
      });
      ahead += trips.reduce((most, trip) => Math.max(most, work(trip)), 0);
      return answers.take(flights.round);
    },
    traffic() {
      const { extraRounds, messages, bytes, processes } = players.traffic();
      const { surplus } = flights;
      return {
        extraRounds: extraRounds + surplus.extraRounds,
        messages: messages + surplus.messages,
        bytes: bytes + surplus.bytes,
        processes,
      };
    },
  };
}
