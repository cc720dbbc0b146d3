import {
  constraintName,
  InputError,
  readPositions,
  smoothFunction,
  type PlayerPlan,
  type ProfileFunction,
} from '@kyfan/game';
import type { SmoothFunction } from '@kyfan/numerics';
import type { Workspace } from '../workspace';

type Range = [lower: number, upper: number];

/** The sums over players that a run without a centre keeps estimates of, and each player's share in them. */
export class Totals {
  /** The positions in the extended profile that some cost reads. The shared constraints follow them. */
  readonly read: number[];
  readonly functions: SmoothFunction[];
  /** For each total, the share of each player who has one. */
  readonly shares: Map<number, ProfileFunction>[];
  private readonly ranges: Range[];
  private readonly totalAt: Map<number, number>;

  /** Refuses a game with a shared constraint that is no sum of the players' own terms. */
  constructor(private readonly workspace: Workspace) {
    const { game, dimension, owner } = workspace;
    for (const constraint of game.shared) {
      if (constraint.g.terms.every(({ variables }) => variables.every((j) => owner[j] === owner[variables[0]])))
        continue;
      throw new InputError(
        `the method consensus needs each shared constraint to be a sum of one term for each player, and ` +
          `${constraintName(game, constraint)} has a term that reads several. Use the default method`,
      );
    }
    this.read = readPositions(game);
    this.totalAt = new Map(this.read.map((position, k) => [position, k]));
    const sumAt = (j: number): ProfileFunction =>
      j < dimension ? { constant: 0, index: [j], coefficient: [1], terms: [] } : game.aggregates[j - dimension].sum;
    const sums = [...this.read.map(sumAt), ...game.shared.map(({ g }) => g)];
    this.functions = sums.map(smoothFunction);
    this.shares = sums.map((sum) => this.split(sum));
    this.ranges = sums.map((sum) => this.rangeOf(sum, 0));
  }

  /** Each player's shares and reads. */
  byPlayer(): Pick<PlayerPlan, 'shares' | 'reads'>[] {
    const parts = this.workspace.game.players.map(({ reads, offset }, i) => ({
      shares: [] as PlayerPlan['shares'],
      reads: reads.map((position) => {
        const total = this.totalAt.get(position)!;
        const share = this.shares[total].get(i);
        const own = share ? this.rangeOf(share, offset) : [0, 0];
        const [lower, upper] = this.ranges[total].map((end, side) => (Number.isFinite(end) ? end - own[side] : end));
        return { total, lower, upper };
      }),
    }));
    this.shares.forEach((shares, total) => shares.forEach((sum, i) => parts[i].shares.push({ total, sum })));
    return parts;
  }

  /** The players in a sum get equal parts of its constant. */
  private split({ constant, index, coefficient, terms }: ProfileFunction): Map<number, ProfileFunction> {
    const { owner, game } = this.workspace;
    const shares = new Map<number, ProfileFunction>();
    const own = (j: number): number => j - game.players[owner[j]].offset;
    const shareAt = (j = 0): ProfileFunction =>
      shares.get(owner[j]) ?? shares.set(owner[j], { constant, index: [], coefficient: [], terms: [] }).get(owner[j])!;
    index.forEach((j, p) => {
      shareAt(j).index.push(own(j));
      shareAt(j).coefficient.push(coefficient[p]);
    });
    for (const term of terms) shareAt(term.variables[0]).terms.push({ ...term, variables: term.variables.map(own) });
    for (const share of shares.values()) share.constant /= shares.size;
    return shares;
  }

  /** What the variables' bounds allow a linear function of the coordinates from `offset` on. */
  private rangeOf({ constant, index, coefficient, terms }: ProfileFunction, offset: number): Range {
    if (terms.length > 0) return [-Infinity, Infinity];
    const { lower, upper } = this.workspace;
    const range: Range = [constant, constant];
    index.forEach((j, p) => {
      const ends = [lower, upper].map((bounds) => coefficient[p] * bounds[offset + j] || 0);
      range[0] += Math.min(...ends);
      range[1] += Math.max(...ends);
    });
    return range;
  }
}
