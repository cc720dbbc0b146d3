import type { Network, Players, Trip } from '@kyfan/game';

/**
 * Puts in-process players on a virtual clock. It reads `now`, plus the waits that the network would have caused, less
 * what separate processes would have saved by working at once. Each is taken to do its players' share of the work.
 */
export function withNetwork(
  players: Players & { lastTrips(): Trip[] },
  network: Network,
  now: () => number,
): Players & { now(): number } {
  const repeated = { extraRounds: 0, messages: 0, bytes: 0 };
  let ahead = 0;

  function roundSeconds(trips: Trip[], work: number): number {
    const seats = trips.reduce((sum, trip) => sum + trip.players.length, 0);
    let [slowest, mostRepeats] = [0, 0];
    for (const trip of trips) {
      let [seconds, repeats] = [0, -1];
      for (let lost = true; lost; repeats++) {
        const fate = network(trip);
        seconds += fate.seconds + (work * trip.players.length) / seats;
        lost = fate.lost;
      }
      repeated.messages += 2 * repeats;
      repeated.bytes += trip.bytes * repeats;
      slowest = Math.max(slowest, seconds);
      mostRepeats = Math.max(mostRepeats, repeats);
    }
    repeated.extraRounds += mostRepeats;
    return slowest;
  }

  return {
    now: () => now() + ahead,
    async ask(question) {
      const start = now();
      const answer = await players.ask(question);
      const work = now() - start;
      ahead += roundSeconds(players.lastTrips(), work) - work;
      return answer;
    },
    traffic() {
      const { extraRounds, messages, bytes, processes } = players.traffic();
      return {
        extraRounds: extraRounds + repeated.extraRounds,
        messages: messages + repeated.messages,
        bytes: bytes + repeated.bytes,
        processes,
      };
    },
  };
}
