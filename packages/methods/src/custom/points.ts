import { constraintName } from '@kyfan/game';
import type { Context } from '../method';
import type { Prediction } from '../rounds/prediction';
import { Stop } from '../stopping/stop';
import type { Answers } from './interface';

/** Translates between the driver's points, which always have prices, and a method's, which under `exact` have none. */
export class Points {
  /** The length of a method's point. */
  readonly extent: number;
  /** The last profile that was projected. A method mostly returns that, which then needs no second projection. */
  private readonly projected: Float64Array;

  constructor(private readonly context: Context) {
    const { workspace, coupling } = context;
    this.extent = coupling.priced ? workspace.extent : workspace.dimension;
    this.projected = workspace.newProfile().fill(NaN);
  }

  answersOf({ point, marginal, yPlus }: Prediction): Answers {
    const { workspace, coupling } = this.context;
    const field = new Float64Array(this.extent);
    field.set(marginal);
    if (coupling.priced) {
      workspace.addPrices(point, point, field);
      workspace.shared.forEach(({ g }, k) => (field[workspace.dimension + k] = -g.value(point)));
    }
    return { point: point.slice(0, this.extent), field, prediction: yPlus.slice(0, this.extent) };
  }

  /** Checks what a method handed over. A refusal begins with `deed`. */
  copyOf(given: unknown, deed: string): Float64Array {
    const { extent } = this;
    const entries = Array.isArray(given) || ArrayBuffer.isView(given) ? (given as ArrayLike<number>) : undefined;
    if (entries?.length !== extent) {
      const what = entries ? `an array of length ${entries.length}` : given === undefined ? 'nothing' : 'no array';
      throw new Stop('method-error', `${deed} ${what}, and a point of this game is an array of length ${extent}.`);
    }
    const copy = new Float64Array(extent);
    for (let j = 0; j < extent; j++) {
      const entry = entries[j];
      if (Number.isFinite(entry)) copy[j] = entry;
      else if (typeof entry !== 'number') throw new Stop('method-error', `${deed} no number in ${this.nameOf(j)}.`);
      else throw new Stop('numerical-error', `${deed} ${entry} in ${this.nameOf(j)}. Look for an overflow or a 0/0.`);
    }
    return copy;
  }

  /** Projects in place. The profile of `known` is taken to be feasible. */
  project(point: Float64Array, metric: Float64Array, known?: Float64Array): Float64Array {
    const { workspace, coupling } = this.context;
    const { dimension } = workspace;
    const matches = (other?: Float64Array): boolean => {
      let j = 0;
      while (j < dimension && point[j] === other?.[j]) j++;
      return j === dimension;
    };
    if (!matches(this.projected) && !matches(known)) {
      workspace.project(coupling.priced ? workspace.product : workspace.feasible, point, metric);
      this.projected.set(workspace.profile(point));
    }
    for (let j = dimension; j < point.length; j++) point[j] = workspace.allowed(j - dimension, point[j]);
    return point;
  }

  /**
   * The driver's point for a method's. Under `exact` its prices are those of the inner rounds if there were any
   * (`predicted`), and else the multipliers of the projection of a step along the marginal costs.
   */
  withPrices(next: Float64Array, prediction: Prediction, metric: Float64Array, predicted: boolean): Float64Array {
    const { workspace, coupling } = this.context;
    if (coupling.priced) return next;
    const whole = prediction.yPlus.slice();
    whole.set(next);
    if (predicted) return whole;
    const multipliers = new Float64Array(workspace.own.length + workspace.shared.length);
    const moved = prediction.marginal.map((slope, j) => prediction.point[j] - slope / metric[j]);
    workspace.feasible.project(moved, moved, { metric: workspace.profile(metric), multipliers });
    whole.set(multipliers.subarray(workspace.own.length), workspace.dimension);
    return whole;
  }

  private nameOf(j: number): string {
    const { game, owner, dimension } = this.context.workspace;
    const whose =
      j < dimension
        ? `a variable of ${game.players[owner[j]].name}`
        : `the price of ${constraintName(game, game.shared[j - dimension])}`;
    return `entry ${j}, which is ${whose}`;
  }
}
