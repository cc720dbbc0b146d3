import type { Network, Trip } from '@kyfan/game';

/** A question on its way to a process, and the answer on its way back. */
interface Flight<Part> {
  trip: Trip;
  round: number;
  /** When it ends, in seconds from the start of the open round. */
  due: number;
  lost: boolean;
  part: Part;
}

export interface RoundPlan<Part> {
  trips: Trip[];
  /** How long a process computes, and what it answers. */
  work(trip: Trip): number;
  answer(trip: Trip): Part;
  /** Told of each answer that arrives, to this round or an earlier one. */
  onAnswer?(part: Part, trip: Trip, round: number): void;
  /** Whether the round may end before all have answered. */
  isEnough?(): boolean;
}

/** The trips under way on a simulated network. A process has one question at a time, which may outlast its round. */
export class Flights<Part> {
  /** The number of the last round. */
  round = 0;
  /** How the traffic differs from that of rounds in which each process is asked once. */
  readonly surplus = { extraRounds: 0, messages: 0, bytes: 0 };
  /** By the process's first player. */
  private readonly underWay = new Map<number, Flight<Part>>();

  constructor(private readonly network: Network) {}

  /** Plays a round, and gives its seconds. A process is asked as soon as it is free, and again if it drops out. */
  play({ trips, work, answer, onAnswer, isEnough }: RoundPlan<Part>): number {
    const { underWay } = this;
    const round = ++this.round;
    const asks = new Map(trips.map((trip) => [trip, 0]));
    const unasked = new Set(trips);
    let seconds = 0;
    while (unasked.size || underWay.size) {
      for (const trip of unasked) {
        if (underWay.has(trip.players[0])) continue;
        const fate = this.network(trip);
        const due = seconds + fate.seconds + work(trip);
        underWay.set(trip.players[0], { trip, round, due, lost: fate.lost, part: answer(trip) });
        asks.set(trip, asks.get(trip)! + 1);
        unasked.delete(trip);
      }
      seconds = Infinity;
      for (const { due } of underWay.values()) seconds = Math.min(seconds, due);
      for (const [first, flight] of underWay) {
        if (flight.due > seconds) continue;
        underWay.delete(first);
        if (!flight.lost) onAnswer?.(flight.part, flight.trip, flight.round);
        else if (flight.round === round) unasked.add(flight.trip);
      }
      if (isEnough?.()) break;
    }
    for (const flight of underWay.values()) flight.due -= seconds;
    this.count(asks);
    return seconds;
  }

  /** Processes are asked again side by side, so only the one with the most repeats adds rounds. */
  private count(asks: Map<Trip, number>): void {
    let most = 1;
    for (const [{ bytes }, times] of asks) {
      this.surplus.messages += 2 * (times - 1);
      this.surplus.bytes += bytes * (times - 1);
      most = Math.max(most, times);
    }
    this.surplus.extraRounds += most - 1;
  }
}
