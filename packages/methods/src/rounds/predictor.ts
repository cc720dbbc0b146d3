import { copyScalings, Prediction, type Coupling } from './prediction';
import type { Residuals } from '../stopping/residual';
import type { Context, Method, MethodState } from '../method';
import { blend } from '../metric/norms';
import { PricesCoupling } from '../coupling/prices';
import type { Scalings } from './rounds';
import { otherStart } from '../start';
import { climbsWall } from '../stopping/overshoot';
import { Singular } from '../stopping/stop';

const MOST_STARTS = 24;
const MOST_BACK_OFFS = 40;
/** An attempt refuses no more steps than this, and the argument for convergence starts after the last. */
const MOST_REFUSALS = 100;

/** What the predictions carry from one iteration to the next. */
export interface Memory {
  measured: Scalings;
  curved: boolean;
  /** The last point at which every cost was defined, and the marginal costs there. */
  defined: Float64Array;
  marginal: Float64Array;
  /** How many more steps may be refused for raising a player's cost by orders of magnitude. */
  refusals: number;
  /** How many iterations have backed off. */
  backOffs: number;
}

/** Gets the prediction that each iteration begins with, and backs off from points where a cost is undefined or vast. */
export class Predictor {
  readonly prediction: Prediction;
  /** Whether the last prediction is not at the point asked for. */
  backedOff = false;
  private refused = false;
  /** Predicts in one round, whatever the coupling. */
  private readonly direct: Coupling;
  private readonly coupling: Coupling;

  constructor(
    private readonly context: Context,
    private readonly residuals: Residuals,
    private readonly method: Pick<Method, 'gradientsOnly' | 'backtracks' | 'lateAnswers'>,
  ) {
    this.prediction = new Prediction(context.workspace);
    this.direct = context.coupling.priced ? context.coupling : new PricesCoupling(context.workspace, context.rounds);
    this.coupling = method.gradientsOnly ? this.direct : context.coupling;
  }

  /**
   * The round that learns the game's scale, at `start` or else at the first other start where all costs are defined.
   * It leaves `coupling` in the units of a curvature.
   */
  async first(start: Float64Array): Promise<Memory> {
    const { prediction } = this;
    const { workspace } = this.context;
    const ones = workspace.newPoint().fill(1);
    for (let attempt = 0; ; attempt++) {
      prediction.point.set(attempt ? otherStart(workspace, attempt) : start);
      try {
        const probe = {
          size: this.residuals.sizes(prediction.point),
          length: this.residuals.lengths(prediction.point),
        };
        await this.direct.predict(prediction, { rho: ones, probe });
        prediction.scalings.coupling.forEach((coupling, j, all) => (all[j] = coupling / probe.length[j]));
        return {
          measured: structuredClone(prediction.scalings),
          curved: false,
          defined: prediction.point.slice(),
          marginal: prediction.marginal.slice(),
          refusals: this.method.backtracks ? MOST_REFUSALS : 0,
          backOffs: 0,
        };
      } catch (fault) {
        if (!(fault instanceof Singular) || attempt === MOST_STARTS) throw fault;
      }
    }
  }

  /**
   * (3.1) at `point`, or on the way back from it to the last good one. Gives the residual. Unless it is `strict`, the
   * round may end at the method's quorum. Such rounds all probe, since their answers must have the same fields.
   */
  async predict(
    point: Float64Array,
    method: MethodState,
    memory: Memory,
    probing: boolean,
    strict = true,
  ): Promise<number> {
    const { prediction, residuals } = this;
    prediction.point.set(point);
    prediction.assume(memory.measured, memory.curved);
    this.refused = false;
    for (let backOffs = 0; ; backOffs++) {
      this.backedOff = backOffs > 0;
      const quorum = strict || this.backedOff ? undefined : this.method.lateAnswers?.quorum;
      try {
        const probe =
          quorum || probing || method.probing || memory.curved
            ? { size: residuals.sizes(prediction.point), length: method.length }
            : undefined;
        await this.coupling.predict(prediction, { rho: method.rho, probe, quorum });
        const mayRefuse = prediction.curved && prediction.probed && memory.refusals > 0 && backOffs < MOST_BACK_OFFS;
        if (!(mayRefuse && climbsWall(this.context.workspace, memory, prediction))) return residuals.worst(prediction);
        this.refused = true;
      } catch (fault) {
        if (!(fault instanceof Singular) || backOffs === MOST_BACK_OFFS) throw fault;
      }
      blend(memory.defined, prediction.point, backOffs < 3 ? 0.5 : 0.1, prediction.point);
    }
  }

  /** What the residual is likely to be, once the late answers are replaced by fresh ones. */
  expectedResidual(method: MethodState, iteration: number): number {
    const { prediction } = this;
    prediction.reply.marginal.set(this.method.lateAnswers!.carry(method, prediction, iteration));
    return this.residuals.worst(prediction);
  }

  commit(memory: Memory): void {
    const { prediction } = this;
    if (prediction.probed) copyScalings(prediction.scalings, memory.measured);
    memory.curved = prediction.curved;
    // A late answer does not show that its cost is defined here.
    if (prediction.reply.delays) return;
    memory.defined.set(prediction.point);
    memory.marginal.set(prediction.marginal);
    if (this.refused) memory.refusals--;
    else if (this.backedOff) memory.backOffs++;
  }
}
