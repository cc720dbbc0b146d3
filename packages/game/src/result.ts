import type { Label } from './model';

export type Status =
  | 'solved'
  | 'round-limit'
  | 'time-limit'
  | 'stalled'
  | 'cycling'
  | 'diverged'
  | 'numerical-error'
  | 'method-error'
  | 'uncertified'
  | 'interrupted'
  | 'broken';

/** Numbers by name. A vector or an indexed declaration has an array, in which the last index varies fastest. */
export type Values = Record<string, number | number[]>;

/** For each index of a declaration, its value at each entry: `{ k: ['a', 'a', 'b', 'b'], t: [1, 2, 1, 2] }`. */
export type Indices = Record<string, Label[]>;

export interface PlayerResult {
  name: string;
  strategy: Values;
  /** The names of a finite game's pure strategies. */
  labels?: string[];
  /** The indices of each of its indexed variables. */
  indices?: Record<string, Indices>;
  /** `cost` and `regret` are null where the players could not be asked, or the cost is undefined. */
  cost: number | null;
  /** The negative of the cost, for a player whose game states a payoff. */
  payoff?: number | null;
  /** What the player could still gain by deviating alone; under shared constraints, an upper bound on it. */
  regret: number | null;
  /** For each of its own constraints that reads a rival: what one more unit of room in it would save the player. */
  multipliers?: Values;
}

/** How many rounds old the answers were that steps were taken with, over all players. */
export interface Staleness {
  mean: number;
  most: number;
  /** The share of them that were not to the step's own question. */
  late: number;
}

export interface Result {
  /** The version of this format. */
  format: 1;
  game: string;
  status: Status;
  /** Why the game is not solved, and what to try. */
  message?: string;
  method: string;
  coupling: string;
  players: PlayerResult[];
  prices: Values;
  /** The value of each aggregate that the game names; null where it is undefined. */
  aggregates?: Record<string, number | null | (number | null)[]>;
  /** The indices of each indexed shared constraint and aggregate. */
  indices?: { prices?: Record<string, Indices>; aggregates?: Record<string, Indices> };
  /** The scale-free distance from the equilibrium conditions, which `tol` bounds. */
  residual: number | null;
  /** A bound on the Ky Fan gap, sup L(x, y) over feasible y. */
  gap: number | null;
  /** The most by which any constraint is broken, in that constraint's units. */
  violation: number;
  /** The weakest ground on which any player's regret rests. */
  evidence: 'proved' | 'sampled' | 'local' | null;
  iterations: number;
  rounds: number;
  messages: number;
  bytes: number;
  processes: number;
  seconds: number;
  /** Under the asynchronous method. */
  staleness?: Staleness;
  /** Under the method `consensus`: the graph's name, how many links it has, and its algebraic connectivity λ₂. */
  graph?: string;
  links?: number;
  connectivity?: number;
  /** How many of the rounds were between neighbours, and the largest relative error in a player's estimates after them. */
  exchanges?: number;
  disagreement?: number;
}

/** What a run starts from, or a check is made at. */
export type Start = Pick<Result, 'players' | 'prices' | 'indices'>;
