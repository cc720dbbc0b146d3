import { type Derivative, maxNorm, type RankOneTerm } from '@kyfan/numerics';
import type { Context } from '../method';
import type { Workspace } from '../workspace';
import type { Prediction } from '../rounds/prediction';
import type { Reads } from '../rounds/reads';
import { Factors, type KnownFactors } from './factors';
import type { Holds } from './holds';
import { FLAT, mayRotate, usualSizes } from './scaling';
import { LEAST_SLOPE, type OwnBlocks, Shares, type ShareSlopes } from './shares';
import { STRIDE } from './stiffness';

/** Under prices a point may break the shared constraints, so a hard projection need only be exact beside its own length. */
const ACCURACY = 0.01;
/** The model knows a kink only once it holds a coordinate. Where there are some, it is held back this much, except where marginal costs are constant. */
const KINKED_DAMPING = 0.3;

/** What the correction carries from one round to the next. */
export interface Estimates {
  /** For each aggregate that is read. */
  slopes: Float64Array;
  shares: ShareSlopes;
  factors: KnownFactors;
  /** For each of the players' own constraints. */
  ownMultipliers: Float64Array;
  /** From 1 down: how much the correction is held back where it has no curvature, as in Levenberg and Marquardt's method. */
  damping: number;
  /** A cost has a kink, so marginal costs depend on the prices. */
  kinked: boolean;
}

/**
 * Corrects the players' separate predictions for what none of them sees: the shared constraints, and the crowd's
 * move in each aggregate S. From a profile x with marginal costs h it finds
 *
 *     argmin over X of  h·(p − x) + ½ Σⱼ cⱼ(pⱼ − xⱼ)² + ½ Σₖ slopeₖ(∇Sₖ·(p − x))²,
 *
 * which is a projection onto X in a diagonal metric with one rank-one term for each aggregate, each large share of
 * one and each factor, and takes no round. Its multipliers are the prices. Without constraints and aggregates it is y⁺.
 */
export class Correction {
  /** c. */
  readonly metric: Float64Array;
  readonly blocks: OwnBlocks;
  readonly shares: Shares;
  private readonly factors: Factors;
  private holds?: Holds;
  /** c times the holds' firmness. */
  private firm: Float64Array;
  private lowRank: RankOneTerm[] = [];
  private readonly multipliers: Float64Array;
  private readonly dMultipliers: Float64Array;
  private readonly target: Float64Array;
  /** The last result, from whose face and multipliers the next projection starts. */
  private readonly near: Float64Array;
  private readonly lengths: Float64Array;
  private readonly workspace: Workspace;
  private readonly reads: Reads;
  private readonly accuracy: number;
  private derivative!: Derivative;

  constructor({ workspace, rounds: { reads }, coupling }: Context) {
    [this.workspace, this.reads] = [workspace, reads];
    this.accuracy = coupling.priced ? ACCURACY : 0;
    this.firm = this.metric = workspace.newProfile();
    this.shares = new Shares(reads);
    this.blocks = { diagonal: this.metric, pulls: workspace.newProfile(), taken: workspace.newProfile() };
    this.factors = new Factors(workspace);
    this.lengths = reads.newExtended();
    this.near = workspace.newProfile();
    this.target = workspace.newProfile();
    this.multipliers = new Float64Array(workspace.own.length + workspace.shared.length);
    this.dMultipliers = this.multipliers.slice();
  }

  /**
   * Updates the estimates from a round, and sets up the model at its point. `scaled` is the metric W. Shares and factors
   * count only if the marginal costs `areOwn`, and so show the players' own Hessians.
   */
  fit(
    prediction: Prediction,
    { slopes, shares, factors, ownMultipliers, damping, kinked }: Estimates,
    { curvature, scaled, length }: Record<'curvature' | 'scaled' | 'length', Float64Array>,
    areOwn: boolean,
  ): void {
    const { workspace, metric, blocks } = this;
    const { point, yPlus, reply, scalings } = prediction;
    metric.set(curvature);
    this.lowRank = this.reads.aggregates.map((aggregate, k) => {
      const { sum, ownRead } = aggregate;
      const fitted = this.reads.slope(aggregate, point, yPlus, reply.crossByRead);
      if (Number.isFinite(fitted)) slopes[k] = Math.max(0, fitted);
      const row = { index: sum.index, value: sum.gradient(point) };
      const slope = slopes[k] > LEAST_SLOPE && maxNorm(row.value) < Infinity ? slopes[k] : 0;
      // A player's curvature already holds its own part of the rank-one term, unless it takes the aggregate as given.
      for (let p = 0; p < ownRead.length && slope > 0; p++) {
        if (ownRead[p] >= 0) metric[row.index[p]] -= slope * row.value[p] ** 2;
      }
      return { row, slope, target: 0 };
    });
    this.near.set(workspace.profile(point));
    this.multipliers.set(ownMultipliers);
    this.multipliers.set(workspace.prices(point), workspace.own.length);
    // Where curvature is weak, the coupling (the rest of the scaled metric) limits how far a prediction can be trusted.
    // It counts less as the model proves itself, unless the slopes do not explain it and the game may be a pure rotation.
    const explained = this.explainedCoupling(point, length);
    blocks.pulls.fill(0);
    const taken = blocks.taken.fill(0);
    if (areOwn) {
      this.lowRank = this.lowRank.concat(
        this.shares.terms(this.lowRank, prediction, blocks, shares),
        this.factors.terms(prediction, blocks, factors),
      );
    }
    const rotates = mayRotate(scalings.coupling, curvature);
    const size = usualSizes(workspace, point, 0);
    for (let j = 0; j < metric.length; j++) {
      const coupling = scalings.coupling[j];
      // The coupling also counts rivals who rest at 0 and turn nothing. The terms of the marginal cost do not.
      const isFlat = curvature[j] < FLAT * scaled[j] && curvature[j] * size[j] <= FLAT * scalings.magnitude[j];
      const isDoubtful = coupling > 0 && (rotates || isFlat);
      const least = kinked && (coupling > 0 || scalings.magnitude[j] > 0) ? Math.max(damping, KINKED_DAMPING) : damping;
      const doubt = Math.max(least, isDoubtful ? Math.min(1, Math.abs(1 - explained[j] / coupling)) : 0);
      // Beside a factor, W would hold back the flat directions as if they were the stiff one.
      const stride = Math.abs(prediction.marginal[j]) / (STRIDE * Math.max(1, size[j]));
      const flat = taken[j] ? Math.max(curvature[j] - taken[j] + coupling / length[j], stride) : Infinity;
      metric[j] = Math.max(
        metric[j],
        0.1 * doubt * Math.min(scaled[j], flat),
        0.7 * doubt * (scaled[j] - curvature[j]),
      );
    }
  }

  /** After a fit: keeps coordinates near where kinks hold them, by a further term of the model that is centred there. */
  hold(holds: Holds | undefined): void {
    this.holds = holds;
    this.firm = holds ? this.metric.map((entry, j) => entry * holds.firmness[j]) : this.metric;
  }

  /** What the players would report as their coupling if the rank-one terms were all of it. */
  private explainedCoupling(point: Float64Array, length: Float64Array): Float64Array {
    const { reads, target: squares, lengths } = this;
    reads.extendLengths(this.workspace.profile(point), length, lengths);
    squares.fill(0);
    this.lowRank.forEach(({ row, slope }, k) => {
      const pull = slope * lengths[reads.aggregates[k].at];
      for (let p = 0; p < row.index.length && slope > 0; p++) squares[row.index[p]] += (pull * row.value[p]) ** 2;
    });
    for (let j = 0; j < squares.length; j++) squares[j] = Math.sqrt(squares[j]);
    return squares;
  }

  /** Writes the corrected prediction from `point`, with its prices. */
  apply(point: Float64Array, marginal: Float64Array, out: Float64Array): void {
    const { workspace, metric, lowRank, multipliers, target, near, accuracy, holds, firm } = this;
    for (let j = 0; j < target.length; j++) target[j] = point[j] - marginal[j] / metric[j];
    holds?.firmness.forEach((firmness, j) => {
      if (firmness > 1) target[j] = holds.at[j] + (target[j] - holds.at[j]) / firmness;
    });
    for (const term of lowRank) term.target = along(term, point);
    this.derivative = workspace.feasible.project(target, near, { metric: firm, lowRank, multipliers, near, accuracy });
    out.set(near);
    out.set(multipliers.subarray(workspace.own.length), workspace.dimension);
  }

  /** Keeps the last result's multipliers for the next round. */
  remember({ ownMultipliers }: Estimates): void {
    ownMultipliers.set(this.multipliers.subarray(0, ownMultipliers.length));
  }

  /** How the last result moves, on its face, when the point and the marginal costs move by these. */
  differentiate(dPoint: Float64Array, dMarginal: Float64Array, out: Float64Array): void {
    const { workspace, metric, dMultipliers, target } = this;
    for (let j = 0; j < target.length; j++) target[j] = dPoint[j] - dMarginal[j] / metric[j];
    this.holds?.firmness.forEach((firmness, j) => (target[j] /= firmness));
    this.derivative(
      target,
      workspace.profile(out),
      this.lowRank.map((term) => along(term, dPoint)),
      dMultipliers,
    );
    for (let k = 0; k < workspace.shared.length; k++)
      out[workspace.dimension + k] = dMultipliers[workspace.own.length + k];
  }
}

function along({ row }: RankOneTerm, v: Float64Array): number {
  let sum = 0;
  for (let p = 0; p < row.index.length; p++) sum += row.value[p] * v[row.index[p]];
  return sum;
}
