import type { Prediction } from '../rounds/prediction';
import type { Context } from '../method';
import { distance } from '../metric/norms';
import { Singular } from '../stopping/stop';

/** The extragradient step is valid while step × (local Lipschitz constant) stays below this. */
const SAFE = 0.9;

/** Steps along the marginal costs F alone, which the baselines take, and `accelerated` on games that are not convex. */
export class GradientSteps {
  readonly next: Float64Array;
  private readonly ahead: Float64Array;
  private readonly field: Float64Array;
  private readonly fieldAhead: Float64Array;
  private readonly multipliers: Float64Array;

  constructor(private readonly context: Context) {
    const { workspace } = context;
    [this.next, this.ahead] = [workspace.newPoint(), workspace.newPoint()];
    [this.field, this.fieldAhead] = [workspace.newPoint(), workspace.newPoint()];
    this.multipliers = new Float64Array(workspace.ownRestrictions + workspace.shared.length);
  }

  /** F at the prediction's point: M, and under `prices` also ∇gᵀλ and −g. */
  fieldOf({ point, marginal }: Prediction): Float64Array {
    return this.assemble(point, marginal, this.field);
  }

  /** P[x − sF]. Under `exact`, the prices are the projection's multipliers. */
  descend(point: Float64Array, field: Float64Array, step: number, metric: Float64Array, out = this.next): Float64Array {
    const { workspace, coupling } = this.context;
    for (let j = 0; j < out.length; j++) out[j] = point[j] - (step * field[j]) / metric[j];
    if (coupling.priced) {
      coupling.project(out, metric);
      return out;
    }
    const multipliers = this.multipliers.fill(0);
    workspace.feasible.project(workspace.profile(out), workspace.profile(out), {
      metric: workspace.profile(metric),
      multipliers,
    });
    workspace.shared.forEach(
      (_, k) => (out[workspace.dimension + k] = multipliers[workspace.ownRestrictions + k] / step),
    );
    return out;
  }

  /** Korpelevich's step, left in `next`. Unless `fixed`, s is cut until it is safe. Returns the s to try next. */
  async extragradient(prediction: Prediction, step: number, metric: Float64Array, fixed = false): Promise<number> {
    const { workspace, rounds } = this.context;
    const { ahead, fieldAhead } = this;
    const field = this.fieldOf(prediction);
    for (;;) {
      this.descend(prediction.point, field, step, metric, ahead);
      let steepness = 2 / step;
      try {
        this.assemble(ahead, (await rounds.predict(workspace.profile(ahead), prediction.asked)).marginal, fieldAhead);
        steepness = this.steepness(prediction.point, field, ahead, fieldAhead, metric);
      } catch (fault) {
        if (fixed || !(fault instanceof Singular)) throw fault;
      }
      if (fixed || step * steepness <= SAFE) {
        this.descend(prediction.point, fieldAhead, step, metric);
        return Math.min(1.1 * step, 0.75 / steepness, 1e6);
      }
      step = Math.max(step / 10, 0.75 / steepness);
    }
  }

  /** ‖F(a) − F(b)‖/‖a − b‖ in the metric, and 0 if a = b. */
  steepness(a: Float64Array, atA: Float64Array, b: Float64Array, atB: Float64Array, metric: Float64Array): number {
    const { workspace, coupling } = this.context;
    const moved = distance(coupling.priced ? a : workspace.profile(a), b, metric);
    let square = 0;
    for (let j = 0; j < a.length; j++) square += (atA[j] - atB[j]) ** 2 / metric[j];
    return moved === 0 ? 0 : Math.sqrt(square) / moved;
  }

  private assemble(point: Float64Array, marginal: Float64Array, out: Float64Array): Float64Array {
    const { workspace, coupling } = this.context;
    out.set(marginal);
    if (!coupling.priced) return out;
    workspace.addPrices(point, point, out);
    workspace.shared.forEach(({ g }, k) => (out[workspace.dimension + k] = -g.value(point)));
    return out;
  }
}
