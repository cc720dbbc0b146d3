import type { Formula } from '@kyfan/formula';

/**
 * A public function of a vector: constant + Σ coefficient[k]·x[index[k]] + Σ terms. It is linear when it has no terms.
 * `index` ascends.
 */
export interface ProfileFunction {
  constant: number;
  index: number[];
  coefficient: number[];
  terms: Term[];
}

/** A formula whose slots are the coordinates in `variables`, followed by `parameters`. */
export interface Term {
  formula: Formula;
  variables: number[];
  parameters: number[];
}

/** g <= 0, or g = 0 where g is left minus right. `a >= b` is held as b − a <= 0. */
export interface Constraint {
  name: string;
  /** The position in a block of constraints that share the name. */
  row?: number;
  equality: boolean;
  g: ProfileFunction;
}

/** A sum over players. Each of its terms reads the variables of one player only. */
export interface Aggregate {
  name: string;
  sum: ProfileFunction;
}

/** A member of a set. */
export type Label = string | number;

/** One index of an indexed declaration, such as `t in hours`. */
export interface Index {
  name: string;
  /** The name of its set, if it has one. */
  set?: string;
  /** The index's value at each entry of the declaration, so a value repeats where there are further indices. */
  labels: Label[];
}

/** What a game file lists under `aggregates`. Only results read these. */
export interface NamedAggregates {
  /** The sums that they read besides the game's `aggregates`. */
  sums: ProfileFunction[];
  /** An entry is a function of (x, the game's `aggregates`, `sums`). Without `indices` there is one entry. */
  list: { name: string; indices?: Index[]; entries: ProfileFunction[] }[];
}

export interface Variable {
  name: string;
  size: number;
  /** Whether results show it as an array. */
  vector: boolean;
  simplex: boolean;
  labels?: string[];
  /** Players with the same entries share one array. An indexed variable is a vector, and may have no entries. */
  indices?: Index[];
}

/** What everyone may know of a player. */
export interface PublicPlayer {
  name: string;
  variables: Variable[];
  /** Where its coordinates begin in the profile x. */
  offset: number;
  /** One entry for each of its coordinates; infinite where unbounded, and 0 and 1 on a simplex. */
  lower: number[];
  upper: number[];
  /** NaN where the game names no start. */
  start: number[];
  /** Its own constraints, on its own coordinates counted from 0. */
  constraints: Constraint[];
  /** Rosen's weight. The coordinator applies it; the player never does. */
  weight: number;
  /** The game stated a payoff, and the cost is its negative. */
  maximizes: boolean;
  /**
   * What its cost and its `generalized` constraints read besides its own coordinates: ascending positions in the
   * extended profile (x, aggregates). An aggregate that is read both as taken and not stands twice, the taken one last.
   */
  reads: number[];
  /**
   * The ascending positions in `reads` of the aggregates that it takes as given. Such an input is the aggregate's whole
   * value, and has no share, so the player does not see its own effect on it.
   */
  taken?: number[];
  generalized?: GeneralizedConstraints;
}

/** A player's own constraints that read its rivals. They bind that player alone, and are convex in its variables. */
export interface GeneralizedConstraints {
  /** On its own coordinates counted from 0, followed by one input for each of its `reads`. */
  constraints: Constraint[];
  /**
   * Its own terms, on its own coordinates, in the aggregates that those read and it does not take. The input for such an
   * aggregate is the others' part, and the constraint adds the share back itself.
   */
  shares: { input: number; sum: ProfileFunction }[];
}

/** The coordinator's half of a game. */
export interface PublicGame {
  name: string;
  /** The length of the profile x. Aggregate k stands at `dimension + k` in the extended profile. */
  dimension: number;
  players: PublicPlayer[];
  aggregates: Aggregate[];
  shared: Constraint[];
  /**
   * The indices of each indexed shared constraint, with one label for each `row`. A chain such as `a <= f[t] <= b` has
   * all the rows of its first comparison and then those of the next, and a first index `side` that counts them from 1.
   */
  sharedIndices?: { name: string; indices: Index[] }[];
  named?: NamedAggregates;
}

/**
 * A cost as a formula. Its slots are the player's coordinates, then one input for each of its `reads`, then
 * `parameters`. The rows of a table share one `formula` object and one `shares` object.
 */
export interface FormulaCost {
  kind: 'formula';
  formula: Formula;
  parameters: number[];
  /**
   * The player's own terms in the aggregates that it reads, on the same slots (inputs unused). The input for such an
   * aggregate is the others' part: the aggregate less this share. `formula` adds the share back itself.
   */
  shares: { input: number; formula: Formula }[];
}

/** Row-major. */
export interface DenseBlock {
  rows: number;
  columns: number;
  entries: Float64Array;
}

/** linear·xᵢ + xᵢᵀ own xᵢ + Σ xᵢᵀ matrix xⱼ, where xⱼ is the run of inputs that begins at `input`. */
export interface MatrixCost {
  kind: 'matrix';
  linear: number[];
  own?: DenseBlock;
  blocks: { input: number; matrix: DenseBlock }[];
}

/** The expected cost in a finite game. The first player's strategy varies fastest in `costs`; the inputs are all other mixes. */
export interface TableCost {
  kind: 'table';
  shape: number[];
  /** This player's position in `shape`. */
  position: number;
  costs: Float64Array;
}

/** A cost given as code. It cannot be sent anywhere, so its player sits in the process that supplied it. */
export interface FunctionCost {
  kind: 'function';
  /** `inputs` has one entry for each of the player's `reads`. An aggregate among them is the others' part. */
  value(own: Float64Array, inputs: Float64Array): number;
  /** Writes the derivatives by `own`, then by `inputs`. Without it they are taken by differences. */
  gradient?(own: Float64Array, inputs: Float64Array, out: Float64Array): void;
  /** The player's own term in each of its `reads` (0 for a variable), if it reads aggregates. */
  shares?(own: Float64Array, out: Float64Array): void;
}

/** A player's private half. */
export type CostDescription = FormulaCost | MatrixCost | TableCost | FunctionCost;

export interface Game {
  public: PublicGame;
  /** In player order. */
  costs: CostDescription[];
}

/** All that a process needs to play for one player. */
export interface Seat {
  /** The player's position in the game. */
  index: number;
  player: PublicPlayer;
  cost: CostDescription;
}

export function seatsOf(game: Game): Seat[] {
  return game.public.players.map((player, index) => ({ index, player, cost: game.costs[index] }));
}
