import { costOf, type Cost } from '@kyfan/agent';
import { ownSet, smoothFunction, viewOf, type Seat } from '@kyfan/game';
import { convexSet, type ConvexSet } from '@kyfan/numerics';

/** What a player would pay at other strategies of its own, while the others keep to a profile. */
export class Deviations {
  readonly x: Float64Array;
  private readonly cost: Cost;
  private readonly set: ConvexSet;
  /** The own coordinates, then the inputs of the constraints that read rivals. */
  private readonly slots: Float64Array;

  /** `profile` is in the seat's view layout. */
  constructor(
    readonly seat: Seat,
    profile: Float64Array,
  ) {
    const { player } = seat;
    const view = viewOf([player]);
    const at = (position: number): number => profile[view.indexOf(position)];
    this.x = Float64Array.from(player.lower, (_, j) => at(player.offset + j));
    const reads = Float64Array.from(player.reads, at);
    this.cost = costOf(seat);
    this.cost.face(this.x, reads);
    this.set = convexSet(ownSet(player));
    this.slots = Float64Array.from([...this.x, ...reads]);
    for (const { input, sum } of player.generalized?.shares ?? [])
      this.slots[this.x.length + input] -= smoothFunction(sum).value(this.x);
  }

  costAt(u: Float64Array): number {
    return this.cost.evaluate(u) + this.cost.offset();
  }

  /** The nearest strategy within the player's bounds and its own constraints. */
  nearest(u: Float64Array): Float64Array {
    const out = new Float64Array(u.length);
    this.set.project(u, out);
    return out;
  }

  /** Whether a strategy also meets the player's constraints that read its rivals. */
  isAllowed(u: Float64Array): boolean {
    this.slots.set(u);
    return (this.seat.player.generalized?.constraints ?? []).every(({ g, equality }) => {
      const value = smoothFunction(g).value(this.slots);
      return (equality ? Math.abs(value) : value) <= 1e-6 * (1 + Math.abs(g.constant));
    });
  }
}
