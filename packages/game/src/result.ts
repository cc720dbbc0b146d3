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

export interface PlayerResult {
  name: string;
  strategy: Record<string, number | number[]>;
  /** The names of a finite game's pure strategies. */
  labels?: string[];
  /** `cost` and `regret` are null where the players could not be asked, or the cost is undefined. */
  cost: number | null;
  /** The negative of the cost, for a player whose game states a payoff. */
  payoff?: number | null;
  /** What the player could still gain by deviating alone; under shared constraints, an upper bound on it. */
  regret: number | null;
  /** For each of its own constraints that reads a rival: what one more unit of room in it would save the player. */
  multipliers?: Record<string, number | number[]>;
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
  prices: Record<string, number | number[]>;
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
}
