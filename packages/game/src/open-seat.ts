import type { CostDescription, Label, ProfileFunction, PublicGame } from './model';

/**
 * What a cost for one seat may name, so that it can be written where the game file is not. Its functions are of the
 * seat's slots: the player's coordinates, then one input for each of its `reads`.
 */
export interface SeatNames {
  sets: { name: string; members: Label[] }[];
  /** Variables, aggregates and parameters. An indexed one has `keys`: the values of its indices at each entry. */
  names: { name: string; keys?: Label[][]; entries: ProfileFunction[] }[];
  /** The player's own terms in the aggregates that it reads. The input for one is the others' part of it. */
  shares: { input: number; sum: ProfileFunction }[];
}

/** A game in which a seat may have names for a cost of its owner's, and then needs no cost of the game's. */
export interface OpenGame {
  public: PublicGame;
  /** Both in player order. */
  costs: (CostDescription | undefined)[];
  names: (SeatNames | undefined)[];
}
