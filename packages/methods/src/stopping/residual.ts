import { maxNorm } from '@kyfan/numerics';
import type { Workspace } from '../workspace';
import { largest, type Distance } from './farthest';
import { addRuinousStrategies, addUpMix, setMixScales } from './mixes';
import { OwnEqualities } from './own-equalities';
import type { Prediction } from '../rounds/prediction';
import type { CertificateScales } from '../rounds/rounds';

/** A coordinate this small, against its unit, cannot be told from 0. */
export const ZERO = 1e-13;

/**
 * The stopping test that all methods share. The residual is a backward error: each marginal cost is set against the
 * terms that cancel in it, and each constraint against its own terms. So it does not depend on ρ, nor on the units of
 * any cost, variable or constraint, and it shows no progress on a run that merely flees to infinity.
 */
export class Residuals {
  /** A coordinate's size before anything is known: 1, or less where its bounds or start say so. */
  readonly unit: Float64Array;
  /** Of the last point judged: |x|, the terms of each marginal cost, and what ∇g(x)ᵀλ adds to it. */
  readonly size: Float64Array;
  readonly terms: Float64Array;
  readonly tilt: Float64Array;
  /** The present meaning of `ZERO`. */
  zero = ZERO;
  /** For each coordinate and each shared constraint, its part of the last residual. */
  private readonly distance: Float64Array;
  /** M + ∇gᵀλ, less its mean over each mix. */
  private readonly slope: Float64Array;
  private readonly reach: Float64Array;
  private readonly metric: Float64Array;
  private readonly moved: Float64Array;
  private readonly playerScale: Float64Array;
  private readonly equalities: OwnEqualities;

  constructor(
    private readonly workspace: Workspace,
    private readonly tol: number,
  ) {
    const starts = workspace.game.players.flatMap(({ start }) => start);
    this.unit = workspace.lower.map((lower, j) =>
      Math.min(1, workspace.upper[j] - lower || 1, Math.abs(starts[j]) || 1),
    );
    this.size = workspace.newProfile();
    this.terms = workspace.newProfile();
    this.tilt = workspace.newProfile();
    this.distance = workspace.newPoint();
    this.slope = workspace.newProfile();
    this.reach = workspace.newProfile();
    this.metric = workspace.newProfile();
    this.moved = workspace.newProfile();
    this.equalities = new OwnEqualities(workspace.game);
    this.playerScale = new Float64Array(workspace.game.players.length);
  }

  /** The sizes to probe the players with. Where all terms vanish at 0, a coordinate that has all but reached it passes. */
  sizes(point: Float64Array): Float64Array {
    const { size, unit } = this;
    for (let j = 0; j < size.length; j++) {
      size[j] = Math.abs(point[j]);
      if (size[j] < this.zero * unit[j]) size[j] *= 100 / this.tol;
    }
    // Against a spread mix this makes the terms twice the payoffs' standard deviation. An unused strategy adds nothing.
    for (const { start, size: count } of this.workspace.simplices) {
      for (let j = start; j < start + count; j++)
        size[j] = (2 / Math.sqrt(count)) * Math.min(1, count * Math.abs(point[j]));
    }
    return size;
  }

  /**
   * The last point judged with what may be 0 set to 0, unless there is nothing such. Only that point may be called solved.
   * Where a cost bends downwards a bound may be a cusp, and is met in the same way.
   */
  rounded({ point, scalings: { curvature } }: Prediction): Float64Array | undefined {
    const { workspace, size, terms } = this;
    const rounded = point.slice();
    for (let j = 0; j < size.length; j++) {
      const lower = workspace.lower[j];
      const upper = workspace.upper[j];
      const bound = point[j] - lower < upper - point[j] ? lower : upper;
      if (curvature[j] < 0 && Math.abs(point[j] - bound) < this.zero * Math.abs(point[j])) rounded[j] = bound;
      if (Math.abs(point[j]) < this.zero * this.unit[j] && lower <= 0 && upper >= 0) rounded[j] = 0;
    }
    for (const { start, size } of workspace.simplices) rounded.set(point.subarray(start, start + size), start);
    if (rounded.every((value, j) => value === point[j])) return undefined;
    workspace.shared.forEach(({ g }, k) => {
      const price = point[workspace.dimension + k];
      const isIdle = g
        .gradient(point)
        .every((slope, p) => Math.abs(price * slope) <= (this.tol / 10) * terms[g.index[p]]);
      if (isIdle) rounded[workspace.dimension + k] = 0;
    });
    return rounded;
  }

  /** A first guess of each coordinate's length, for a probe. */
  lengths(point: Float64Array): Float64Array {
    const lengths = this.unit.map((unit, j) => (Math.abs(point[j]) > ZERO * unit ? Math.abs(point[j]) : unit));
    for (const { start, size } of this.workspace.simplices) lengths.fill(1, start, start + size);
    return lengths;
  }

  worst(prediction: Prediction): number {
    this.sizes(prediction.point);
    this.addUpTerms(prediction);
    this.stationarity(prediction);
    this.complementarity(prediction);
    return Math.max(maxNorm(this.distance), this.kinks(prediction));
  }

  /** The coordinates, and the shared constraints, that are farthest from their conditions at the last point judged. */
  farthest(): Distance[] {
    const { distance, tol, workspace } = this;
    return [
      ...largest(distance, 0, workspace.dimension, tol),
      ...largest(distance, workspace.dimension, distance.length, tol),
    ];
  }

  /** For each coordinate of the last point judged, the part of its marginal cost that no constraint balances. */
  imbalances(point: Float64Array): Float64Array {
    const { moved, metric } = this;
    const imbalances = this.workspace.newProfile();
    for (let j = 0; j < moved.length; j++) imbalances[j] = (point[j] - moved[j]) * metric[j];
    return imbalances;
  }

  /** How far the last point judged is from another, in the residual's units. Mixes are judged by regret instead. */
  separation(point: Float64Array, other: Float64Array): number {
    const { moved, reach } = this;
    for (let j = 0; j < moved.length; j++) moved[j] = (point[j] - other[j]) / reach[j];
    for (const { start, size } of this.workspace.simplices) moved.fill(0, start, start + size);
    return maxNorm(moved);
  }

  /** For each coordinate: the terms of its marginal cost, times how far it may move. For the last point judged. */
  costScales({ point, scalings }: Prediction): Float64Array {
    const { workspace, terms, size, unit } = this;
    const scales = terms.map((term, j) => {
      const range = workspace.upper[j] - workspace.lower[j];
      const curvature = Math.abs(scalings.curvature[j]);
      if (curvature > 0) return term * Math.max(size[j], Math.min(range, term / curvature));
      return term * (range < Infinity ? range : Math.max(size[j], unit[j]));
    });
    for (const mix of workspace.simplices) setMixScales(mix, point, { terms, scales });
    return scales;
  }

  /**
   * What a certificate at a point asks with. A price counts with its own size, and with the least size at which it would
   * matter to one who pays it: an error far below that is no error.
   */
  certificateScales(point: Float64Array): CertificateScales {
    const { workspace, terms, unit } = this;
    const tiltTerms = workspace.newProfile();
    workspace.shared.forEach(({ g }, k) => {
      const price = Math.abs(point[workspace.dimension + k]);
      if (price === 0) return;
      const slopes = g.gradient(point).map(Math.abs);
      const least = slopes.reduce((least, slope, p) => Math.min(least, terms[g.index[p]] / slope || least), Infinity);
      slopes.forEach((slope, p) => (tiltTerms[g.index[p]] += slope * (price + (least < Infinity ? least : 0))));
    });
    const sizes = this.sizes(point).slice();
    return { size: sizes.map((size, j) => Math.max(size, unit[j])), terms: sizes, tiltTerms };
  }

  private addUpTerms({ point, reply, scalings: { curvature, magnitude } }: Prediction): void {
    const { workspace, terms, tilt, slope, reach, size, unit } = this;
    tilt.fill(0);
    workspace.addPrices(point, point, tilt);
    for (let j = 0; j < terms.length; j++) {
      terms[j] = magnitude[j] + Math.abs(reply.marginal[j]);
      slope[j] = reply.marginal[j] + tilt[j];
    }
    // A coordinate that costs nothing feels only prices, which are set against the least that any other has at stake.
    if (terms.includes(0)) {
      const extent = (j: number): number => Math.max(size[j], unit[j]);
      const least = terms.reduce((least, term, j) => (term ? Math.min(least, term * extent(j)) : least), Infinity);
      if (least < Infinity) for (let j = 0; j < terms.length; j++) terms[j] ||= least / extent(j);
    }
    const doubt = this.zero / ZERO;
    for (let j = 0; j < terms.length; j++) {
      terms[j] += Math.abs(tilt[j]);
      const assumed = doubt * unit[j];
      reach[j] = Math.max(size[j], curvature[j] > 0 ? Math.min(assumed, terms[j] / curvature[j]) : assumed) || unit[j];
    }
    for (const mix of workspace.simplices) {
      addUpMix(mix, point, { magnitude, tilt, slope, terms }, this.tol);
      reach.fill(1, mix.start, mix.start + mix.size);
    }
  }

  /** Proposition 2(c): x − P[x − s(M + ∇gᵀλ)], with each step s in its coordinate's own units. */
  private stationarity({ point, scalings: { curvature } }: Prediction): void {
    const { workspace, terms, slope, reach, metric, moved, distance } = this;
    for (let j = 0; j < moved.length; j++) metric[j] = Math.max(terms[j] / reach[j], 1e-100);
    // Under an entropy a tiny probability is held by a vast curvature, and has only a tiny way to go.
    for (const { start, size } of workspace.simplices)
      for (let j = start; j < start + size; j++) metric[j] = Math.max(metric[j], Math.min(curvature[j], 1e100));
    for (let j = 0; j < moved.length; j++) moved[j] = point[j] - slope[j] / metric[j];
    workspace.product.project(moved, moved, { metric, near: workspace.profile(point) });
    this.equalities.findRounding(point, distance.fill(0));
    for (let j = 0; j < moved.length; j++) {
      const rounding = Math.min(distance[j], this.tol * this.unit[j]);
      distance[j] = Math.max(0, Math.abs(moved[j] - point[j]) - rounding) / reach[j];
    }
    for (const mix of workspace.simplices) addRuinousStrategies(mix, point, { slope, terms, moved, distance });
  }

  /** The marginal costs are ε-subgradients, so ε has to vanish too. */
  private kinks({ reply }: Prediction): number {
    if (reply.slack === 0) return 0;
    const { playerScale, terms, reach } = this;
    playerScale.fill(0);
    for (let j = 0; j < terms.length; j++) playerScale[this.workspace.owner[j]] += terms[j] * reach[j];
    return reply.slackByPlayer.reduce((worst, slack, i) => Math.max(worst, ratio(slack, slack + playerScale[i])), 0);
  }

  /** Each shared constraint holds, and either binds or has a price that moves no one. */
  private complementarity({ point, excess }: Prediction): void {
    this.workspace.shared.forEach(({ g, equality }, k) => {
      const price = Math.abs(point[this.workspace.dimension + k]);
      this.distance[this.workspace.dimension + k] = 0;
      if (price === 0 && !equality && excess[k] <= 0) return;
      const gradient = g.gradient(point);
      let scale = Math.abs(excess[k]);
      let effect = 0;
      for (let p = 0; p < gradient.length; p++) {
        const slope = Math.abs(gradient[p]);
        // At the origin, a constant that is 0 but for rounding would be all of a constraint's terms.
        scale += slope * (this.size[g.index[p]] || (this.zero * this.unit[g.index[p]]) / (100 * this.tol));
        effect = Math.max(effect, ratio(price * slope, this.terms[g.index[p]]));
      }
      const distance = ratio(Math.abs(excess[k]), scale);
      this.distance[this.workspace.dimension + k] = equality || excess[k] > 0 ? distance : Math.min(distance, effect);
    });
  }
}

function ratio(part: number, whole: number): number {
  return part === 0 ? 0 : part / Math.max(part, whole);
}
