import { ownSet, type PublicPlayer } from '@kyfan/game';
import { convexSet, type ConvexSet } from '@kyfan/numerics';
import type { Context } from '../method';
import type { Reply, Request } from '../rounds/rounds';
import type { Workspace } from '../workspace';

/** Whether there are two players, and each chooses one mix and nothing else. */
export function isTwoMixes({ game: { players, shared } }: Workspace): boolean {
  const isMix = ({ variables, constraints }: PublicPlayer): boolean =>
    variables.length === 1 && variables[0].simplex && !constraints.length;
  return players.length === 2 && players.every(isMix) && !shared.length;
}

/** One of the two players of a matrix game, who is asked alone. */
export class Side {
  readonly size: number;
  readonly set: ConvexSet;
  private readonly offset: number;
  private readonly asked = new Float64Array(2);

  constructor(
    private readonly context: Context,
    player: number,
  ) {
    const own = context.workspace.game.players[player];
    this.size = own.lower.length;
    this.offset = own.offset;
    this.set = convexSet(ownSet(own));
    this.asked[player] = 1;
  }

  /** A view of its part of a profile. */
  of(profile: Float64Array): Float64Array {
    return profile.subarray(this.offset, this.offset + this.size);
  }

  /** One round. Its marginal costs hold until the next. */
  async marginalAt(profile: Float64Array): Promise<Float64Array> {
    return this.of(await this.context.rounds.marginals(profile, this.asked));
  }

  /** One round, in which it solves (3.1). */
  predict(profile: Float64Array, request: Request, isRough: boolean): Promise<Reply> {
    const { asked } = this;
    return this.context.rounds.predict(profile, { ...request, asked, rough: isRough ? asked : undefined });
  }
}

export type Sides = [Side, Side];
