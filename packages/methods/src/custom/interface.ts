/**
 * The interface of a method that a user writes, and of the built-in baselines. It is public, so it names nothing of the
 * solver's insides. A *point* is all players' variables in the game's order, followed by one price for each shared
 * constraint. Under `exact` coupling it has no prices. Every array that a method is given is its own to keep or change.
 */

/** What one round tells about a point. */
export interface Answers {
  point: Float64Array;
  /**
   * F: the marginal cost of each variable, with what the prices add to it, and for each price the room that is left in
   * its constraint. A point is an equilibrium when `descend(point, field, step)` leaves it where it is.
   */
  field: Float64Array;
  /** Each player's best response to the point, when it pays ½ρⱼ(yⱼ − xⱼ)² for moving. Prices step along their F. */
  prediction: Float64Array;
}

/** The game, as a method sees it during one iteration. */
export interface GameView {
  /** Counted from 0. */
  iteration: number;
  /** How many of a point's entries are variables. The prices begin there. */
  dimension: number;
  /** Where each player's variables stand in a point. */
  players: readonly Readonly<{ name: string; offset: number; size: number }>[];
  /** W: a positive weight for each entry of a point, in the units of F over those of the entry. Steps near 1 suit it. */
  metric: Float64Array;
  /** The step that the user fixed with `rho`, if any. */
  fixedStep?: number;
  /**
   * One more round, about the projection of `point`. `rho` is the penalty ρ, as a multiple of the metric. It rejects if a
   * cost is undefined there, which a method may catch. If the run ends in this round, the method is not resumed.
   */
  ask(point: ArrayLike<number>, rho?: number): Promise<Answers>;
  /** The nearest point, in the metric, with every strategy in its set and every price allowed. It takes no round. */
  project(point: ArrayLike<number>): Float64Array;
  /** project(point − step·direction/W). */
  descend(point: ArrayLike<number>, direction: ArrayLike<number>, step: number): Float64Array;
}

/** `State` is an object of plain data: numbers, strings, booleans, arrays, typed arrays and further such objects. */
export interface CustomMethod<State extends object = object> {
  /** What results, traces and checkpoints call it. */
  name?: string;
  /** The metric weighs all variables alike (`uniform`, the default), or each by what its player reports (`diagonal`). */
  scaling?: 'uniform' | 'diagonal';
  /** Set it if the method uses `here.prediction`. It is that prediction's penalty ρ, as a multiple of the metric. */
  rho?: number;
  /** A price's step is Newton's, divided by this. By default it adapts, so that prices and variables move equally far. */
  priceWeight?: number;
  /** The first state, which is `{}` without this function. It asks no one. */
  start?(here: Answers, game: Omit<GameView, 'ask'>): State;
  /** One iteration from `here`, which is no equilibrium. It may change `state`, and gives the next point. */
  step(here: Answers, game: GameView, state: State): ArrayLike<number> | Promise<ArrayLike<number>>;
}
