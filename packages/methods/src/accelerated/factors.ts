import type { PublicPlayer } from '@kyfan/game';
import { norm, type RankOneTerm } from '@kyfan/numerics';
import type { Prediction } from '../rounds/prediction';
import type { Workspace } from '../workspace';
import { evenLoadings, improve, misfitOf, type Pair, pullOf } from './one-factor';
import type { OwnBlocks } from './shares';

/** A fit takes this many rounds' pairs, and each round the earlier ones keep this part of their weight. */
export const PAIRS = { least: 2, most: 3, kept: 0.5 };
/** A pair whose pull is below this part of its move tells of nothing that the diagonal lacks. */
const TELLING = 0.05;
/** Parts of the pulls that a fit leaves: the most for it to count, so little that no other start is tried, and rounding. */
const MISFIT = { most: 0.1, good: 1e-3, exact: 1e-11 };
/** A factor is passed over in a round in which it leaves this many times the pull that it is to explain. */
const MISLEADING = 1.5;
/** A term that the diagonal has no room for at this part of its slope is left out. */
const LEAST_PART = 0.01;
/** The diagonal keeps this part of the curvatures, however exact the fit. */
const LEAST_LEFT = 1e-10;

/** What is known of one player's factor. Moves and pulls are in units in which its curvatures are 1. */
export interface Factor {
  pairs: Pair[];
  /** The last fit that counted, and what it left of the pulls. */
  loadings?: Float64Array;
  misfit: number;
  /** The fits that have failed in a row. Only a count that is a power of 2 is worth another. */
  failures: number;
}

/** For those players of several coordinates whose own marginal costs have ever moved one another. */
export type KnownFactors = Record<number, Factor | undefined>;

/**
 * A factor is one direction along which a player's cost curves beyond its diagonal, as c·(Σx)² does along the sum of a
 * firm's sales. The game does not name it, as it does a share. The marginal costs at x and at y⁺ show it.
 */
export class Factors {
  /** The roots of the curvatures, and the round's pair, for all players in turn. */
  private readonly roots: Float64Array;
  private readonly moves: Float64Array;
  private readonly pulls: Float64Array;
  private readonly players: PublicPlayer[];

  constructor(workspace: Workspace) {
    [this.roots, this.moves, this.pulls] = Array.from({ length: 3 }, () => workspace.newProfile());
    this.players = workspace.game.players.filter(({ lower }) => lower.length > 1);
  }

  /**
   * The factors' rank-one terms, brought up to date. They are taken out of the `diagonal`, which stays at 0 or more, and
   * their pulls are added to those that other terms have `explained`.
   */
  terms(prediction: Prediction, { diagonal, pulls: explained, taken }: OwnBlocks, known: KnownFactors): RankOneTerm[] {
    const terms: RankOneTerm[] = [];
    this.players.forEach(({ offset, lower: { length: size } }, k) => {
      const [length, pull] = this.measure(prediction, explained, offset, offset + size);
      const isTelling = length > 0 && pull > TELLING * length;
      if (isTelling) known[k] ??= { pairs: [], misfit: 1, failures: 0 };
      const factor = known[k];
      if (!factor || !(isTelling || factor.loadings)) return;
      const perMove = (v: Float64Array): Float64Array => v.slice(offset, offset + size).map((x) => x / (length || 1));
      const pair = { move: perMove(this.moves), pull: perMove(this.pulls) };
      const roots = this.roots.subarray(offset, offset + size);
      if (isTelling) refit(factor, pair, roots);
      const { loadings, misfit } = factor;
      if (!loadings || (length > 0 && misfitOf(loadings, [pair]) > (MISLEADING * pull) / length + MISFIT.good)) return;

      const value = loadings.map((loading, p) => loading * roots[p]);
      const index = Int32Array.from(value, (_, p) => offset + p);
      let slope = 1;
      index.forEach((j, p) => value[p] !== 0 && (slope = Math.min(slope, diagonal[j] / value[p] ** 2 + MISFIT.good)));
      if (!(slope > LEAST_PART)) return;
      const modelled = pullOf(loadings, pair.move, new Float64Array(size));
      index.forEach((j, p) => {
        const most = roots[p] ** 2 * (1 - Math.max(misfit, LEAST_LEFT));
        taken[j] = Math.max(0, Math.min(slope * value[p] ** 2, diagonal[j], most));
        diagonal[j] -= taken[j];
        explained[j] += slope * modelled[p] * roots[p] * length;
      });
      terms.push({ row: { index, value }, slope, target: 0, coupling: false });
    });
    return terms;
  }

  /** Writes a player's move x − y⁺, and the change in its marginal costs that nothing explains yet. Gives their lengths. */
  private measure(
    prediction: Prediction,
    explained: Float64Array,
    from: number,
    to: number,
  ): [move: number, pull: number] {
    const { roots, moves, pulls } = this;
    const { point, yPlus } = prediction;
    const { curvature } = prediction.scalings;
    let [move, pull] = [0, 0];
    for (let j = from; j < to; j++) {
      const root = (roots[j] = curvature[j] > 0 ? Math.sqrt(curvature[j]) : 0);
      moves[j] = root * (point[j] - yPlus[j]);
      pulls[j] = root > 0 ? (prediction.pull(j) - explained[j]) / root : 0;
      move += moves[j] ** 2;
      pull += pulls[j] ** 2;
    }
    return [Math.sqrt(move), Math.sqrt(pull)];
  }
}

/** The misfit has local minima. So a fit starts from the last one, from a plain sum, and from the signs of each pair. */
function* starts({ loadings, pairs }: Factor, roots: Float64Array): Generator<Float64Array> {
  if (loadings) yield loadings.slice();
  yield evenLoadings(roots, pairs);
  for (const { move, pull } of pairs) {
    const change = move.map((entry, p) => entry + pull[p]);
    yield evenLoadings(change, pairs);
  }
}

function refit(factor: Factor, newest: Pair, roots: Float64Array): void {
  const fade = (v: Float64Array): Float64Array => v.map((entry) => PAIRS.kept * entry);
  const older = factor.pairs.slice(0, PAIRS.most - 1).map(({ move, pull }) => ({ move: fade(move), pull: fade(pull) }));
  const pairs = (factor.pairs = [newest, ...older]);
  if (pairs.length < PAIRS.least) return;
  const whole = Math.hypot(...pairs.map(({ pull }) => norm(pull)));
  const failures = factor.failures++;
  if (failures & (failures - 1)) return;
  let least = MISFIT.most * whole;
  for (const loadings of starts(factor, roots)) {
    const misfit = improve(loadings, pairs, MISFIT.exact);
    if (misfit < least) Object.assign(factor, { loadings, misfit: (least = misfit), failures: 0 });
    if (least < MISFIT.good * whole) break;
  }
}
