/**
 * `convex`: the Ky Fan function is convex-concave. `monotone`: only the marginal costs are monotone. `generalized`: some
 * player's own constraints read its rivals, which the paper does not allow, whatever the costs are.
 */
export type GameClass = 'convex' | 'monotone' | 'neither' | 'generalized';

/** Where a property fails. The arrays run over all variables, in the game's order. */
export interface Witness {
  /** A feasible profile x. */
  point: number[];
  /** A feasible direction in which the property fails at x. Its largest entry is ±1. */
  direction: number[];
  /** The y of L(·, y), if it is not x. */
  deviation?: number[];
  /** The variables that the direction moves most, by name and position. */
  leading: { name: string; position: number }[];
}

/** The outcome of one test. A failure always has a witness, and so is proved. */
export interface Finding {
  holds: boolean;
  evidence: 'proved' | 'sampled';
  reason: string;
  witness?: Witness;
}

export interface Classification {
  class: GameClass;
  /** `sampled` if the class rests on a property that was only seen to hold. */
  evidence: 'proved' | 'sampled';
  convex: Finding;
  monotone: Finding;
}

export interface Verdict extends Classification {
  /** The version of this format. */
  format: 1;
  game: string;
  players: number;
  variables: number;
  sharedConstraints: number;
  /** The players whose cost was found not to be convex in their own variables. */
  nonconvexPlayers: string[];
  /** Where there are any: the players whose own constraints read rivals, and those who take an aggregate as given. */
  generalizedPlayers?: string[];
  takingPlayers?: string[];
  /** With `at`: the game whose costs are the second-order approximations at that point (Proposition 4a). */
  approximation?: Classification;
}
