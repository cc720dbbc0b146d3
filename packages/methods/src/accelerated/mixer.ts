import { leastSquares, norm } from '@kyfan/numerics';
import type { Workspace } from '../workspace';
import type { Correction } from './correction';

/** A point, and the marginal costs there. In a linear-quadratic game, a mixture of samples is as true as they are. */
export interface Sample {
  point: Float64Array;
  marginal: Float64Array;
}

export function newSample(workspace: Workspace): Sample {
  return { point: workspace.newPoint(), marginal: workspace.newProfile() };
}

/**
 * Mixes samples so that the corrected prediction moves the mixture least; that distance is its *error*. Anderson's
 * method mixes the moves themselves, which is wrong once a bound is met or left. Here the projection comes after the
 * mixing, so old samples stay true on a new face, and damped Gauss–Newton steps solve the problem again on each face.
 */
export class Mixer {
  /** The corrected prediction from the mixture. */
  readonly corrected: Float64Array;
  private readonly mixture: Sample;
  private readonly candidate: Sample;
  private readonly change: Sample;
  private readonly scale: Float64Array;
  private readonly residual: Float64Array;
  private readonly columns: Float64Array[] = [];
  /** ε·c·(x − centre) is added to the marginal costs, where c is the correction's metric. */
  private pull = 0;
  private readonly centre: Float64Array;
  private readonly withPull: Float64Array;
  private error = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly correction: Correction,
  ) {
    [this.mixture, this.candidate, this.change] = [newSample(workspace), newSample(workspace), newSample(workspace)];
    [this.corrected, this.scale, this.residual] = [workspace.newPoint(), workspace.newPoint(), workspace.newPoint()];
    [this.centre, this.withPull] = [workspace.newPoint(), workspace.newProfile()];
  }

  /** Makes a sample the mixture, and gives its error. `priceMetric` weighs the prices' part of that, if they count. */
  startAt(sample: Sample, priceMetric: Float64Array | undefined): number {
    const { workspace, scale } = this;
    for (let j = 0; j < workspace.dimension; j++) scale[j] = Math.sqrt(this.correction.metric[j]);
    for (let k = 0; k < workspace.shared.length; k++) scale[workspace.dimension + k] = Math.sqrt(priceMetric?.[k] ?? 0);
    this.pull = 0;
    copy(sample, this.mixture);
    return (this.error = this.errorAt(this.mixture));
  }

  /** From now on, seeks a proximal step from the present mixture instead of an equilibrium. */
  holdBack(pull: number): void {
    this.pull = pull;
    this.centre.set(this.mixture.point);
  }

  /** Moves the mixture along differences of the samples, and gives the error that is left. */
  improve(samples: Sample[], steps: number): number {
    const { mixture, candidate, change } = this;
    const negligible = 1e-12 * this.error;
    for (let step = 0; step < steps && samples.length > 1 && this.error > negligible; step++) {
      const predicted = this.newtonChange(samples);
      if (!(predicted < 0.99 * this.error)) break;
      let [share, reached] = [4, Infinity];
      while (!(reached < this.error) && (share /= 4) > 0.01) {
        combine(mixture, share, change, candidate);
        reached = this.errorAt(candidate);
      }
      // The attempts have left another point's correction behind.
      if (!(reached < this.error)) return this.errorAt(mixture);
      copy(candidate, mixture);
      this.error = reached;
      if (this.workspace.feasible.wasHard) break;
      if (share === 1 && Math.abs(reached - predicted) <= 1e-3 * reached) break;
    }
    return this.error;
  }

  /** Corrects the prediction from a sample, into `corrected`, and gives the distance between them. */
  private errorAt({ point, marginal }: Sample): number {
    const { corrected, residual, scale } = this;
    this.correction.apply(point, this.pulled(marginal, point, this.centre), corrected);
    for (let j = 0; j < residual.length; j++) residual[j] = scale[j] * (corrected[j] - point[j]);
    return norm(residual);
  }

  /** The best change of the mixture if the face stays, into `change`. Gives the distance that it would leave. */
  private newtonChange(samples: Sample[]): number {
    const { change } = this;
    const columns = samples.slice(1).map((older, k) => {
      combine(samples[k], -1, older, change);
      return this.effectOf(change, (this.columns[k] ??= this.workspace.newPoint()));
    });
    change.point.fill(0);
    change.marginal.fill(0);
    leastSquares(columns, this.residual).forEach((weight, k) => {
      addDifference(weight, samples[k].point, samples[k + 1].point, change.point);
      addDifference(weight, samples[k].marginal, samples[k + 1].marginal, change.marginal);
    });
    return norm(this.residual);
  }

  /** What a change of the mixture does to the residual if the face stays, or 0 if that is only rounding. */
  private effectOf({ point, marginal }: Sample, column: Float64Array): Float64Array {
    const { scale } = this;
    this.correction.differentiate(point, this.pulled(marginal, point), column);
    let square = 0;
    let whole = 0;
    for (let j = 0; j < column.length; j++) {
      const size = scale[j] * point[j];
      const effect = (column[j] = scale[j] * (column[j] - point[j]));
      square += effect * effect;
      whole += size * size;
    }
    return square > 1e-22 * whole ? column : column.fill(0);
  }

  /** marginal + ε·c·(point − from). */
  private pulled(marginal: Float64Array, point: Float64Array, from?: Float64Array): Float64Array {
    const { pull, withPull } = this;
    const { metric } = this.correction;
    if (!pull) return marginal;
    for (let j = 0; j < marginal.length; j++)
      withPull[j] = marginal[j] + pull * metric[j] * (point[j] - (from?.[j] ?? 0));
    return withPull;
  }
}

function copy(from: Sample, to: Sample): void {
  to.point.set(from.point);
  to.marginal.set(from.marginal);
}

/** a + share·b. */
function combine(a: Sample, share: number, b: Sample, out: Sample): void {
  addScaled(a.point, share, b.point, out.point);
  addScaled(a.marginal, share, b.marginal, out.marginal);
}

function addScaled(a: Float64Array, share: number, b: Float64Array, out: Float64Array): void {
  for (let j = 0; j < a.length; j++) out[j] = a[j] + share * b[j];
}

/** out += weight·(a − b). */
function addDifference(weight: number, a: Float64Array, b: Float64Array, out: Float64Array): void {
  for (let j = 0; j < a.length; j++) out[j] += weight * (a[j] - b[j]);
}
