import { Evidence } from '@kyfan/game';
import { certify, type Certificate } from './certificate';
import type { Residuals } from './residual';
import type { Context, MethodState } from '../method';
import type { Memory, Predictor } from '../rounds/predictor';
import { slicesAt, type Slices } from './slices';
import { isProbeDue, targetResidual, type Tolerance } from './tolerance';

/** A gain is small if it is below `tol` of the cost scales here, and this part of those at the run's start. */
const OF_FIRST_SCALE = 1e-3;
/** Below this residual, more accuracy is not to be had. */
const ROUNDING = 1e-14;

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
  /** Present if the run ends here: solved, unless there is an objection. */
  certificate?: Certificate;
  objection?: string;
  /** How the tolerance has to change, if it goes on. */
  stricter?: Partial<Tolerance>;
}

/** "Predict individual strategies" and "Test for termination". A small residual earns a certificate, which decides. */
export class Termination {
  constructor(
    private readonly context: Context,
    private readonly residuals: Residuals,
    private readonly predictor: Predictor,
  ) {}

  async test(trial: Trial, idle: number, firstCostScales: Float64Array): Promise<Verdict> {
    const { iteration, point, method, memory, tolerance } = trial;
    const { residuals, predictor } = this;
    const { prediction } = predictor;
    const { tol } = this.context.settings;
    const threshold = targetResidual(tolerance, tol, idle);
    residuals.zero = tolerance.zero;

    let residual = await predictor.predict(point, method, memory, isProbeDue(tolerance, iteration));
    if (residual <= threshold && !prediction.probed) residual = await predictor.predict(point, method, memory, true);
    if (!(residual <= threshold)) return { residual };

    const rounded = residuals.roundedToZero(prediction.point);
    if (rounded) residual = await predictor.predict(rounded, method, memory, true);
    if (rounded && (!(residual <= threshold) || predictor.backedOff)) {
      residuals.zero *= 1e-8;
      return { residual: await predictor.predict(point, method, memory, true), stricter: { zero: residuals.zero } };
    }

    const verdict = await this.judge(residual, trial, firstCostScales);
    // Prices let a deviation leave X, where a cost need not be convex, nor mean anything: a queue's is negative there.
    const { workspace } = this.context;
    if (!verdict.objection || workspace.shared.every(({ equality }) => equality)) return verdict;
    return this.judge(residual, trial, firstCostScales, slicesAt(workspace, prediction.point));
  }

  private async judge(
    residual: number,
    { method, tolerance }: Trial,
    firstCostScales: Float64Array,
    slices?: Slices,
  ): Promise<Verdict> {
    const { prediction } = this.predictor;
    const { tol } = this.context.settings;
    const costScales = this.residuals.costScales(prediction);
    const certificate = await this.certify(prediction.point, slices);
    const { excess, player } = this.worstGain(certificate, costScales, firstCostScales);
    if (excess <= 1) return { residual, certificate, objection: await this.otherObjection(certificate, method) };
    const isHopeless = !(excess < 1e-2 / tol) || residual < ROUNDING || excess > Math.max(10, 0.9 * tolerance.excess);
    if (!isHopeless)
      return { residual, stricter: { excess, strictness: (residual / tol) * Math.max(1e-3, 0.7 / excess) } };
    const gain = certificate.runaway[player] ? 'without limit' : certificate.gain[player].toPrecision(3);
    const objection =
      `The first-order conditions hold, but ${this.nameOf(player)} can still gain ${gain} by deviating alone. ` +
      (tol < 100 * ROUNDING
        ? 'Rounding may allow no more: try a larger --tol.'
        : 'Run `kyfan check` to see whether its cost is convex in its own variables; there may be no equilibrium.');
    return { residual, certificate, objection };
  }

  certify(point: Float64Array, slices?: Slices): Promise<Certificate> {
    const { residuals, context } = this;
    const size = residuals.sizes(point).map((size, j) => Math.max(size, residuals.unit[j]));
    return certify(
      context.workspace,
      context.rounds,
      point,
      { size, terms: residuals.size, tiltTerms: residuals.tilt.map(Math.abs) },
      slices,
    );
  }

  /** The largest gain over the gain allowed. Cost scales grow on a flight to infinity, so they alone allow nothing. */
  private worstGain(
    { gain }: Certificate,
    costScales: Float64Array,
    first: Float64Array,
  ): { excess: number; player: number } {
    const { rounds, settings } = this.context;
    let worst = { excess: 0, player: 0 };
    gain.forEach((gain, player) => {
      const here = (settings.tol * costScales[player]) / rounds.weights[player];
      const allowed = Math.min(here, Math.max(OF_FIRST_SCALE, settings.tol) * first[player] || Infinity);
      // Far enough out, rounding hides any gain.
      const least = Math.max(gain, (Number.EPSILON ** 2 * costScales[player]) / rounds.weights[player]);
      const excess = least === 0 ? 0 : Number.isNaN(least) ? Infinity : least / allowed;
      if (excess > worst.excess) worst = { excess, player };
    });
    return worst;
  }

  /** Every gain is small, but that may not show an equilibrium. */
  private async otherObjection(
    { evidence, runaway, gain }: Certificate,
    { rho }: MethodState,
  ): Promise<string | undefined> {
    const local = evidence.indexOf(Evidence.local);
    if (local >= 0) {
      return (
        `No better response was found, but the cost of ${this.nameOf(local)} is not convex in its own variables, so ` +
        'one may exist: this is shown to be a local equilibrium only. Tighter bounds may allow a proof.'
      );
    }
    if (!runaway.includes(1)) return undefined;

    // A cost that is linear along an open ray falls without end at any error in the others' strategies or the prices.
    // That is the only excuse for a best response at infinity, and one more round tells how much it can explain.
    const { workspace, rounds, settings } = this.context;
    const { prediction } = this.predictor;
    const size = this.residuals.sizes(prediction.point);
    const probe = { size, length: size };
    const { scalings } = await rounds.predict(workspace.profile(prediction.point), {
      rho: workspace.profile(rho),
      probe,
    });
    const excuse = new Float64Array(gain.length);
    scalings!.coupling.forEach((coupling, j) => {
      excuse[workspace.owner[j]] +=
        (coupling + Math.abs(prediction.asked.tilt[j])) * Math.max(size[j], this.residuals.unit[j]);
    });
    const fleeing = runaway.findIndex(
      (flag, i) => flag === 1 && !(rounds.weights[i] * gain[i] < 100 * settings.tol * excuse[i]),
    );
    return fleeing < 0
      ? undefined
      : `The cost of ${this.nameOf(fleeing)} keeps falling as its strategy grows, so it has no best response. Bound its variables.`;
  }

  private nameOf(player: number): string {
    return this.context.workspace.game.players[player].name;
  }
}
