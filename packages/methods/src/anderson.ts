import { axpy, norm } from '@kyfan/numerics';
import type { Arena } from './arena';
import type { Correction } from './correction';
import { leastSquares } from './least-squares';
import { blend, distance } from './metric';

/** A point that the players were asked about, and the marginal costs there. */
export interface Sample {
  point: Float64Array;
  marginal: Float64Array;
  /** Its distance from its corrected prediction. */
  error: number;
}

/** The samples, newest first; the error that the last mixture left; and for how many trials that has not fallen. */
export interface Trail {
  history: Sample[];
  error: number;
  stuck: number;
}

/** A small game remembers a sample for each direction. In a large one that would cost far more than the rounds. */
const MEMORY = { least: 8, most: 120, numbers: 24_000 };
const NEWTON_STEPS = 6;
/** A sample this many times worse than the best lies where the game is far from linear. */
const WILD = 50;
/** A trial this near the last one, against the error that is left, would only repeat it. */
const REPEAT = 0.1;
/** After this many trials without a better mixture, the step grows by this factor a trial, up to a limit. */
const STRIDE = { after: 1, growth: 10, most: 1e7 };

/**
 * Anderson extrapolation of the corrected prediction. It mixes the samples, and so their marginal costs, to make the
 * corrected prediction's distance from the mixture least. The classical form mixes those distances themselves, which
 * is wrong once a bound is met or left. Here the projection comes after the mixing, so old samples stay true on a new
 * face, and the least-squares problem is solved again on each face by damped Gauss–Newton steps.
 */
export class Anderson {
  /** How many differences of samples are kept. */
  readonly memory: number;
  readonly trial: Float64Array;
  private readonly mixture: Sample;
  private readonly candidate: Sample;
  private readonly change: Sample;
  private readonly scale: Float64Array;
  private readonly residual: Float64Array;
  private pull = 0;
  private readonly centre: Float64Array;
  private readonly withPull: Float64Array;
  private readonly columns: Float64Array[] = [];

  constructor(
    private readonly arena: Arena,
    private readonly correction: Correction,
  ) {
    const affordable = Math.floor(MEMORY.numbers / arena.extent);
    this.memory = Math.min(arena.extent + 4, MEMORY.most, Math.max(MEMORY.least, affordable));
    [this.mixture, this.candidate, this.change] = [this.newSample(), this.newSample(), this.newSample()];
    [this.centre, this.withPull] = [arena.newPoint(), arena.newProfile()];
    [this.trial, this.scale, this.residual] = [arena.newPoint(), arena.newPoint(), arena.newPoint()];
  }

  /** Puts a sample at the head of the history, in the memory of the one that drops out. The caller fills it. */
  remember(history: Sample[]): Sample {
    history.unshift(history.length > this.memory ? history.pop()! : this.newSample());
    return history[0];
  }

  /** The next trial point. `priceMetric` weighs the prices' mismatch, where the marginal costs depend on them. */
  extrapolate(trail: Trail, priceMetric: Float64Array | undefined): Float64Array {
    const { arena, scale, trial } = this;
    const { metric } = this.correction;
    const { history } = trail;
    for (let j = 0; j < arena.dimension; j++) scale[j] = Math.sqrt(metric[j]);
    for (let k = 0; k < arena.shared.length; k++) scale[arena.dimension + k] = Math.sqrt(priceMetric?.[k] ?? 0);

    const [newest] = history;
    newest.error = this.errorAt(newest);
    const best = history.reduce((best, sample) => (best.error <= sample.error ? best : sample), history.at(-1)!);
    if (!(newest.error <= WILD * best.error) && history.length > 1) {
      history.shift();
      blend(best.point, newest.point, 0.2, trial);
      return trial;
    }
    copy(newest, this.mixture);
    const error = this.mix(history, newest.error, NEWTON_STEPS);
    trail.stuck = error > 0.99 * trail.error ? trail.stuck + 1 : 0;
    trail.error = error;
    if (trail.stuck > STRIDE.after) {
      // No mixture helps on this face: it holds no equilibrium, and predictions drift across it. A pull ε(x − x̄) added
      // to the marginal costs gives it one, 1/ε drifts away or on the next face: a proximal step within the samples.
      this.pull = Math.max(STRIDE.growth ** (STRIDE.after - trail.stuck), 1 / STRIDE.most);
      this.centre.set(this.mixture.point);
      const jammed = this.mix(history, this.errorAt(this.mixture), 2 * NEWTON_STEPS) > error / 2;
      if (jammed) trail.stuck = STRIDE.after;
      this.pull = 0;
      return trial;
    }
    // The mixture stands still at every other sample of a pure rotation. Stepping on from the newest opens a direction.
    if (distance(arena.profile(trial), newest.point, metric) < REPEAT * error) this.errorAt(newest);
    return trial;
  }

  /** Moves the mixture from the newest sample, at which `errorAt` was last called, and gives the error that it leaves. */
  private mix(history: Sample[], first: number, steps: number): number {
    const { mixture, candidate, change } = this;
    let error = first;
    for (let step = 0; step < steps && history.length > 1 && error > 1e-12 * first; step++) {
      const predicted = this.newtonChange(history);
      if (!(predicted < 0.99 * error)) break;
      let [share, reached] = [2, Infinity];
      while (!(reached < error) && (share /= 2) > 1e-3) {
        combine(mixture, share, change, candidate);
        reached = this.errorAt(candidate);
      }
      if (!(reached < error)) return this.errorAt(mixture);
      copy(candidate, mixture);
      error = reached;
      if (share === 1 && Math.abs(reached - predicted) <= 1e-3 * reached) break;
    }
    return error;
  }

  /** Corrects the prediction from a sample, into `trial`, and gives the distance between them. */
  private errorAt({ point, marginal }: Sample): number {
    const { trial, residual, scale } = this;
    this.correction.apply(point, this.pulled(marginal, point, this.centre), trial);
    for (let j = 0; j < residual.length; j++) residual[j] = scale[j] * (trial[j] - point[j]);
    return norm(residual);
  }

  /** The best change of the mixture if the face stays, into `change`. Gives the distance that it would leave. */
  private newtonChange(history: Sample[]): number {
    const { change, candidate, scale } = this;
    const columns = history.slice(1).map((older, k) => {
      const column = (this.columns[k] ??= this.arena.newPoint());
      combine(history[k], -1, older, change);
      this.correction.differentiate(change.point, this.pulled(change.marginal, change.point), column);
      let [square, whole] = [0, 0];
      for (let j = 0; j < column.length; j++) {
        column[j] = scale[j] * (column[j] - change.point[j]);
        square += column[j] * column[j];
        whole += (scale[j] * change.point[j]) ** 2;
      }
      return square > 1e-22 * whole ? column : column.fill(0);
    });
    const weights = leastSquares(columns, this.residual);
    change.point.fill(0);
    change.marginal.fill(0);
    weights.forEach((weight, k) => {
      combine(history[k], -1, history[k + 1], candidate);
      axpy(weight, candidate.point, change.point);
      axpy(weight, candidate.marginal, change.marginal);
    });
    return norm(this.residual);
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

  private newSample(): Sample {
    return { point: this.arena.newPoint(), marginal: this.arena.newProfile(), error: 0 };
  }
}

function copy(from: Sample, to: Sample): void {
  to.point.set(from.point);
  to.marginal.set(from.marginal);
}

/** a + share·b. */
function combine(a: Sample, share: number, b: Sample, out: Sample): void {
  for (let j = 0; j < a.point.length; j++) out.point[j] = a.point[j] + share * b.point[j];
  for (let j = 0; j < a.marginal.length; j++) out.marginal[j] = a.marginal[j] + share * b.marginal[j];
}
