import { copyScalings, Forecast, type Coupling } from './forecast';
import type { Gauge } from './gauge';
import type { Context, MethodState } from './method';
import { blend } from './metric';
import { PricesCoupling } from './prices';
import type { Scalings } from './rounds';
import { otherStart } from './start';
import { Singular } from './stop';

const MOST_STARTS = 24;
const MOST_BACK_OFFS = 40;

/** What the predictions carry from one iteration to the next. */
export interface Memory {
  measured: Scalings;
  curved: boolean;
  /** The last point at which every cost was defined. */
  defined: Float64Array;
}

/** Gets the forecast that each iteration begins with, and steps around points where a cost is undefined. */
export class Predictor {
  readonly forecast: Forecast;
  /** Whether the last forecast is not at the point asked for. */
  backedOff = false;
  /** Predicts in one round, whatever the coupling. */
  private readonly direct: Coupling;
  private readonly coupling: Coupling;

  constructor(
    private readonly context: Context,
    private readonly gauge: Gauge,
    gradientsOnly = false,
  ) {
    this.forecast = new Forecast(context.arena);
    this.direct = context.coupling.priced ? context.coupling : new PricesCoupling(context.arena, context.rounds);
    this.coupling = gradientsOnly ? this.direct : context.coupling;
  }

  /**
   * The round that learns the game's scale, at `start` or else at the first other start where all costs are defined.
   * It leaves `coupling` in the units of a curvature.
   */
  async first(start: Float64Array): Promise<Memory> {
    const { forecast } = this;
    const { arena } = this.context;
    const ones = arena.newPoint().fill(1);
    for (let attempt = 0; ; attempt++) {
      forecast.point.set(attempt ? otherStart(arena, attempt) : start);
      try {
        const probe = { size: this.gauge.sizes(forecast.point), length: this.gauge.lengths(forecast.point) };
        await this.direct.predict(forecast, { rho: ones, probe });
        forecast.scalings.coupling.forEach((coupling, j, all) => (all[j] = coupling / probe.length[j]));
        return { measured: structuredClone(forecast.scalings), curved: false, defined: forecast.point.slice() };
      } catch (fault) {
        if (!(fault instanceof Singular) || attempt === MOST_STARTS) throw fault;
      }
    }
  }

  /** (3.1) at `point`, or on the way back from it to the last good one. Gives the residual. */
  async predict(point: Float64Array, method: MethodState, memory: Memory, probing: boolean): Promise<number> {
    const { forecast, gauge } = this;
    forecast.point.set(point);
    forecast.assume(memory.measured, memory.curved);
    for (let backOffs = 0; ; backOffs++) {
      this.backedOff = backOffs > 0;
      try {
        const probe =
          probing || method.probing || memory.curved
            ? { size: gauge.sizes(forecast.point), length: method.length }
            : undefined;
        await this.coupling.predict(forecast, { rho: method.rho, probe });
        return gauge.residual(forecast);
      } catch (fault) {
        if (!(fault instanceof Singular) || backOffs === MOST_BACK_OFFS) throw fault;
        blend(memory.defined, forecast.point, backOffs < 3 ? 0.5 : 0.1, forecast.point);
      }
    }
  }

  commit(memory: Memory): void {
    const { forecast } = this;
    if (forecast.probed) copyScalings(forecast.scalings, memory.measured);
    memory.curved = forecast.curved;
    memory.defined.set(forecast.point);
  }
}
