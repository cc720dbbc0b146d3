import type { PlayerPlan } from '@kyfan/game';

/**
 * One player's part in adding up a vector over all players: partial sums go up a spanning tree, and the whole comes
 * down again. It takes twice the tree's depth in rounds, and leaves everyone with the same bits.
 */
export class TreeSum {
  /** `sum` starts as the player's own term. */
  constructor(
    private readonly place: Pick<PlayerPlan, 'level' | 'parent' | 'children'>,
    private readonly depth: number,
    private readonly firstRound: number,
    readonly sum: Float64Array,
  ) {}

  /** Whether `sum` is the whole when this round begins. */
  isDone(round: number): boolean {
    return round >= this.firstRound + 2 * this.depth;
  }

  /** What goes to a neighbour in this round. */
  sentTo(neighbour: number, round: number): Float64Array | undefined {
    const { level, parent, children } = this.place;
    const turn = round - this.firstRound - this.depth;
    const isDue = neighbour === parent ? turn === -level : turn === level && children.includes(neighbour);
    return isDue ? this.sum.slice() : undefined;
  }

  receive(neighbour: number, sum: Float64Array): void {
    if (neighbour === this.place.parent) this.sum.set(sum);
    else sum.forEach((term, k) => (this.sum[k] += term));
  }
}
