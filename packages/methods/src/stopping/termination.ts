import { Evidence, Runaway } from '@kyfan/game';
import { certify, type Certificate } from './certificate';
import { OVERTIME } from './deadline';
import { mayBeFleeing, type Origin } from './flight';
import type { Residuals } from './residual';
import type { Context, MethodState } from '../method';
import { localEquilibrium, objectionTo } from './objection';
import type { Budget } from '../rounds/budget';
import type { Memory, Predictor } from '../rounds/predictor';
import { excessGains, type Scales } from './regret';
import { slicesAt, type Slices } from './slices';
import { amplificationAt, isProbeDue, ROUNDING, targetResidual, type Tolerance } from './tolerance';

/** Late answers are taken to overstate the residual by this factor at most. */
const LAG = 1000;

/** An attempt that has backed off so often is held where a cost is undefined, and may as well rest there if it is a cusp. */
const HELD_BY_CUSP = 12;

/** What the test needs of an attempt. It changes none of it. */
export interface Trial {
  iteration: number;
  point: Float64Array;
  method: MethodState;
  memory: Memory;
  tolerance: Tolerance;
}

export interface Verdict {
  /** Of the predictor's prediction. */
  residual: number;
  /** Present if the attempt ends here: solved, unless there is an objection. */
  certificate?: Certificate;
  objection?: string;
  /** The objection is only that no proof was found. */
  isLocal?: boolean;
  /** How the tolerance has to change, if it goes on. */
  stricter?: Partial<Tolerance>;
}

/** "Predict individual strategies" and "Test for termination". A small residual earns a certificate, which decides. */
export class Termination {
  constructor(
    private readonly context: Context,
    private readonly residuals: Residuals,
    private readonly predictor: Predictor,
    private readonly budget: Budget,
  ) {}

  async test(trial: Trial, idle: number, first: Origin): Promise<Verdict> {
    const { iteration, point, method, memory, tolerance } = trial;
    const { residuals, predictor } = this;
    const { prediction } = predictor;
    const { workspace, rounds, settings } = this.context;
    const { tol } = settings;
    const threshold = targetResidual(tolerance, tol, idle);
    residuals.zero = tolerance.zero;
    rounds.allowsCusps = tolerance.cusps || memory.backOffs >= HELD_BY_CUSP;

    let residual = await predictor.predict(
      point,
      method,
      memory,
      isProbeDue(tolerance, iteration, method.isLinear),
      false,
    );
    const needsFullRound = prediction.reply.delays
      ? residual <= threshold ||
        (residual <= LAG * threshold && predictor.expectedResidual(method, iteration) <= threshold)
      : residual <= threshold && !prediction.probed;
    if (needsFullRound) residual = await predictor.predict(point, method, memory, true);
    if (mayBeFleeing(workspace, first, prediction.point, residual, tol) || !(residual <= threshold))
      return { residual };
    // Where the residual falls by digits a round, the last move is the first to show an ill-conditioned direction.
    const amplification = amplificationAt(tolerance, residuals, prediction.point, residual);
    if (amplification && residual > targetResidual({ ...tolerance, amplification }, tol, idle)) return { residual };

    const rounded = residuals.rounded(prediction);
    rounds.allowsCusps = true;
    if (rounded) residual = await predictor.predict(rounded, method, memory, true);
    if (rounded && (!(residual <= threshold) || predictor.backedOff)) {
      residuals.zero *= 1e-8;
      return {
        residual: await predictor.predict(point, method, memory, true),
        stricter: { zero: residuals.zero, cusps: true },
      };
    }

    const verdict = await this.judge(residual, tolerance, first);
    // Prices let a deviation leave X, where a cost need not be convex, nor mean anything: a queue's is negative there.
    if (!verdict.objection || workspace.shared.every(({ equality }) => equality)) return verdict;
    return this.judge(residual, tolerance, first, slicesAt(workspace, prediction.point));
  }

  certify(point: Float64Array, slices?: Slices): Promise<Certificate> {
    const { residuals, context } = this;
    return certify(context.workspace, context.rounds, point, residuals.certificateScales(point), slices);
  }

  /** What a run remembers of its first prediction, which the residuals must have judged last. */
  origin(): Origin {
    const { marginal, scalings } = this.predictor.prediction;
    const scales = this.scales();
    const foreseen = scales.size.map((size, j) => {
      const slope = Math.abs(scalings.curvature[j]) + scalings.coupling[j];
      return size + (slope && Math.abs(marginal[j]) / slope);
    });
    return { ...scales, foreseen, errors: [] };
  }

  private scales(): Scales {
    const { workspace, rounds } = this.context;
    const { prediction } = this.predictor;
    const scale = this.residuals.costScales(prediction).map((scale, j) => scale / rounds.weights[workspace.owner[j]]);
    return { size: workspace.profile(prediction.point).map(Math.abs), scale };
  }

  private async judge(residual: number, tolerance: Tolerance, first: Origin, slices?: Slices): Promise<Verdict> {
    const { context } = this;
    const { point, scalings } = this.predictor.prediction;
    const { tol } = context.settings;
    const here = this.scales();
    const certificate = await this.budget.withOvertime(OVERTIME.certificate, () => this.certify(point, slices));
    const [worst] = excessGains(context, certificate, [here, first], scalings.curvature);
    if (!worst) {
      const local = Array.from(certificate.evidence.keys()).filter((i) => certificate.evidence[i] === Evidence.local);
      if (local.length === 0) return { residual, certificate };
      return { residual, certificate, objection: localEquilibrium(context.workspace, local), isLocal: true };
    }

    // A gain may be no more than the residual's doing, and then falls with it.
    const { player, excess, overScale } = worst;
    const gain = certificate.gain[player];
    const hasNoResponse = certificate.runaway[player] > Runaway.infinity || (certificate.runaway[player] && gain === 0);
    const isStuck = excess > Math.max(10, 0.9 * tolerance.excess) && !(gain < 0.9 * tolerance.gain);
    if (overScale < 1e-2 / tol && !hasNoResponse && !isStuck && residual >= ROUNDING)
      return {
        residual,
        stricter: { excess, gain, cusps: true, strictness: (residual / tol) * Math.max(1e-3, 0.7 / excess) },
      };
    const objection = objectionTo(context.workspace, point, certificate, worst, tol < 100 * ROUNDING);
    return { residual, certificate, objection };
  }
}
