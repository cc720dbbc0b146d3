import type { ProfileFunction } from '../model';

/**
 * What every player is told before a run without a centre. A *total* is a sum over the players. The first totals are
 * the aggregates and variables that some cost reads, and the last are the shared constraints' g. A player's *estimates*
 * have one entry for each total: its value, or for a constraint its price.
 */
export interface CommonPlan {
  players: number;
  /** √(2·λ₂·mean degree): the geometric mean of the slowest and the fastest rate at which the graph mixes. */
  mixing: number;
  /** Of the spanning tree along which the players add up their scales. */
  depth: number;
  /** For each total: how many players have a share in it, its value at the start, and the estimate to start with. */
  contributors: number[];
  totals: number[];
  estimates: number[];
  /** For each shared constraint. */
  equality: boolean[];
}

/** What one player is told besides. Like the rest of the plan, it comes from the graph and the public game alone. */
export interface PlayerPlan {
  neighbours: number[];
  /** Its place in the spanning tree. The root's parent is −1. */
  level: number;
  parent: number;
  children: number[];
  start: number[];
  /** Its terms in the totals, on its own coordinates. */
  shares: { total: number; sum: ProfileFunction }[];
  /** For each of its `reads`: the total, and the range that bounds allow the others' part of it. */
  reads: { total: number; lower: number; upper: number }[];
}

export interface Plan {
  common: CommonPlan;
  players: PlayerPlan[];
}

/** What some players hold after a round, in player order. */
export interface Report {
  strategies: Float64Array;
  estimates: Float64Array;
  /** For each player: the factor on its regularization, and 1 if its cost was undefined in its last step. */
  damping: Float64Array;
  singular: Float64Array;
  /** What they have sent to their neighbours since their last report. */
  messages: number;
  bytes: number;
}

/** The players as a network that iterates by itself, and that the coordinator can only watch. */
export interface Peers {
  /**
   * Waits until the players have gone through so many more rounds with their neighbours. They are introduced with
   * `plan()` the first time, and again if one of them has lost its memory. Rejects as `Players.ask` does.
   */
  watch(rounds: number, plan: () => Plan): Promise<Report>;
}
