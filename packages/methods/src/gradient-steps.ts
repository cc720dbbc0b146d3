import type { Forecast } from './forecast';
import type { Context } from './method';
import { distance } from './metric';
import { Singular } from './stop';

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
    const { arena } = context;
    [this.next, this.ahead] = [arena.newPoint(), arena.newPoint()];
    [this.field, this.fieldAhead] = [arena.newPoint(), arena.newPoint()];
    this.multipliers = new Float64Array(arena.ownRestrictions + arena.shared.length);
  }

  /** F at the forecast's point: M, and under `prices` also ∇gᵀλ and −g. */
  fieldOf({ point, marginal }: Forecast): Float64Array {
    return this.assemble(point, marginal, this.field);
  }

  /** P[x − sF]. Under `exact`, the prices are the projection's multipliers. */
  descend(point: Float64Array, field: Float64Array, step: number, metric: Float64Array, out = this.next): Float64Array {
    const { arena, coupling } = this.context;
    for (let j = 0; j < out.length; j++) out[j] = point[j] - (step * field[j]) / metric[j];
    if (coupling.priced) {
      coupling.project(out, metric);
      return out;
    }
    const multipliers = this.multipliers.fill(0);
    arena.feasible.project(arena.profile(out), arena.profile(out), { metric: arena.profile(metric), multipliers });
    arena.shared.forEach((_, k) => (out[arena.dimension + k] = multipliers[arena.ownRestrictions + k] / step));
    return out;
  }

  /** Korpelevich's step, left in `next`. Unless `fixed`, s is cut until it is safe. Returns the s to try next. */
  async extragradient(forecast: Forecast, step: number, metric: Float64Array, fixed = false): Promise<number> {
    const { arena, rounds } = this.context;
    const { ahead, fieldAhead } = this;
    const field = this.fieldOf(forecast);
    for (;;) {
      this.descend(forecast.point, field, step, metric, ahead);
      let steepness = 2 / step;
      try {
        this.assemble(ahead, (await rounds.predict(arena.profile(ahead), forecast.asked)).marginal, fieldAhead);
        steepness = this.steepness(forecast.point, field, ahead, fieldAhead, metric);
      } catch (fault) {
        if (fixed || !(fault instanceof Singular)) throw fault;
      }
      if (fixed || step * steepness <= SAFE) {
        this.descend(forecast.point, fieldAhead, step, metric);
        return Math.min(1.1 * step, 0.75 / steepness, 1e6);
      }
      step = Math.max(step / 10, 0.75 / steepness);
    }
  }

  /** ‖F(a) − F(b)‖/‖a − b‖ in the metric, and 0 if a = b. */
  steepness(a: Float64Array, atA: Float64Array, b: Float64Array, atB: Float64Array, metric: Float64Array): number {
    const { arena, coupling } = this.context;
    const moved = distance(coupling.priced ? a : arena.profile(a), b, metric);
    let square = 0;
    for (let j = 0; j < a.length; j++) square += (atA[j] - atB[j]) ** 2 / metric[j];
    return moved === 0 ? 0 : Math.sqrt(square) / moved;
  }

  private assemble(point: Float64Array, marginal: Float64Array, out: Float64Array): Float64Array {
    const { arena, coupling } = this.context;
    out.set(marginal);
    if (!coupling.priced) return out;
    arena.addPrices(point, point, out);
    arena.shared.forEach(({ g }, k) => (out[arena.dimension + k] = -g.value(point)));
    return out;
  }
}
