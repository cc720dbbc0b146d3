/** One question to one player process, and its answer. */
export interface Trip {
  /** The positions in the game of the players that it seats, ascending. */
  players: readonly number[];
  /** The size of the two frames together. */
  bytes: number;
  /** The trip is instead one message, from its one player to this neighbour. */
  to?: number;
}

/** What a simulated network does to a trip. */
export interface Fate {
  /** How much later the answer counts. If it is lost: how long the process stays away, before it is asked again. */
  seconds: number;
  lost: boolean;
}

/** Called once for each trip, repeated ones included. */
export type Network = (trip: Trip) => Fate;
