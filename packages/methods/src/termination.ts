import { Evidence } from '@kyfan/game';
import { certify, type Certificate } from './certificate';
import type { Gauge } from './gauge';
import type { Context, MethodState } from './method';
import type { Memory, Predictor } from './predictor';
import { slicesAt, type Slices } from './slices';
import { isProbeDue, targetResidual, type Target } from './target';

/** A gain is small if it is below `tol` of the stakes here, and this part of those at the run's start. */
const OF_FIRST_STAKES = 1e-3;
/** Below this residual, more accuracy is not to be had. */
const ROUNDING = 1e-14;

/** What the test needs of an attempt. It changes none of it. */
export interface Trial {
  iteration: number;
  point: Float64Array;
  method: MethodState;
  memory: Memory;
  target: Target;
}

export interface Verdict {
  /** Of the predictor's forecast. */
  residual: number;
  /** Present if the run ends here: solved, unless there is an objection. */
  certificate?: Certificate;
  objection?: string;
  /** How the target has to change, if it goes on. */
  stricter?: Partial<Target>;
}

/** "Predict individual strategies" and "Test for termination". A small residual earns a certificate, which decides. */
export class Termination {
  constructor(
    private readonly context: Context,
    private readonly gauge: Gauge,
    private readonly predictor: Predictor,
  ) {}

  async test(trial: Trial, idle: number, firstStakes: Float64Array): Promise<Verdict> {
    const { iteration, point, method, memory, target } = trial;
    const { gauge, predictor } = this;
    const { forecast } = predictor;
    const { tol } = this.context.settings;
    const threshold = targetResidual(target, tol, idle);
    gauge.zero = target.zero;

    let residual = await predictor.predict(point, method, memory, isProbeDue(target, iteration));
    if (residual <= threshold && !forecast.probed) residual = await predictor.predict(point, method, memory, true);
    if (!(residual <= threshold)) return { residual };

    const rounded = gauge.roundedToZero(forecast.point);
    if (rounded) residual = await predictor.predict(rounded, method, memory, true);
    if (rounded && (!(residual <= threshold) || predictor.backedOff)) {
      gauge.zero *= 1e-8;
      return { residual: await predictor.predict(point, method, memory, true), stricter: { zero: gauge.zero } };
    }

    const verdict = await this.judge(residual, trial, firstStakes);
    // Prices let a deviation leave X, where a cost need not be convex, nor mean anything: a queue's is negative there.
    const { arena } = this.context;
    if (!verdict.objection || arena.shared.every(({ equality }) => equality)) return verdict;
    return this.judge(residual, trial, firstStakes, slicesAt(arena, forecast.point));
  }

  private async judge(
    residual: number,
    { method, target }: Trial,
    firstStakes: Float64Array,
    slices?: Slices,
  ): Promise<Verdict> {
    const { forecast } = this.predictor;
    const { tol } = this.context.settings;
    const stakes = this.gauge.stakes(forecast);
    const certificate = await this.certify(forecast.point, slices);
    const { excess, player } = this.worstGain(certificate, stakes, firstStakes);
    if (excess <= 1) return { residual, certificate, objection: await this.otherObjection(certificate, method) };
    const isHopeless = !(excess < 1e-2 / tol) || residual < ROUNDING || excess > Math.max(10, 0.9 * target.excess);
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
    const { gauge, context } = this;
    const size = gauge.sizes(point).map((size, j) => Math.max(size, gauge.unit[j]));
    return certify(context.arena, context.rounds, point, size, slices);
  }

  /** The largest gain over the gain allowed. Stakes grow on a flight to infinity, so they alone allow nothing. */
  private worstGain(
    { gain }: Certificate,
    stakes: Float64Array,
    first: Float64Array,
  ): { excess: number; player: number } {
    const { rounds, settings } = this.context;
    let worst = { excess: 0, player: 0 };
    gain.forEach((gain, player) => {
      const here = (settings.tol * stakes[player]) / rounds.weights[player];
      const allowed = Math.min(here, Math.max(OF_FIRST_STAKES, settings.tol) * first[player] || Infinity);
      // Far enough out, rounding hides any gain.
      const least = Math.max(gain, (Number.EPSILON ** 2 * stakes[player]) / rounds.weights[player]);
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
    const { arena, rounds, settings } = this.context;
    const { forecast } = this.predictor;
    const size = this.gauge.sizes(forecast.point);
    const probe = { size, length: size };
    const { scalings } = await rounds.predict(arena.profile(forecast.point), { rho: arena.profile(rho), probe });
    const excuse = new Float64Array(gain.length);
    scalings!.coupling.forEach((coupling, j) => {
      excuse[arena.owner[j]] += (coupling + Math.abs(forecast.asked.tilt[j])) * Math.max(size[j], this.gauge.unit[j]);
    });
    const fleeing = runaway.findIndex(
      (flag, i) => flag === 1 && !(rounds.weights[i] * gain[i] < 100 * settings.tol * excuse[i]),
    );
    return fleeing < 0
      ? undefined
      : `The cost of ${this.nameOf(fleeing)} keeps falling as its strategy grows, so it has no best response. Bound its variables.`;
  }

  private nameOf(player: number): string {
    return this.context.arena.game.players[player].name;
  }
}
