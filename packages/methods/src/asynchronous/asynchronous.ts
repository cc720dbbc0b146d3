import type { Staleness } from '@kyfan/game';
import { maxNorm } from '@kyfan/numerics';
import { adaptMetric, givenRho, startMetric, type Metric } from '../custom/metric';
import type { Context, Method } from '../method';
import { DEFAULT_QUORUM } from '../settings';
import { LateMarginals } from './late-marginals';
import { adaptStep, startStep, type Step } from './step-size';

const METRIC = { scaling: 'diagonal', priceWeight: 1 } as const;

/** `staleness` is over all `steps` so far. */
type State = Metric & { step: Step; steps: number; staleness: Staleness };

const FRESH: Staleness = { mean: 0, most: 0, late: 0 };

function stalenessOf(delays: Float64Array): Staleness {
  const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value) / values.length;
  return { mean: mean(delays), most: maxNorm(delays), late: mean(delays.map(Math.sign)) };
}

function tally(state: State, { mean, most, late }: Staleness): void {
  const { staleness } = state;
  state.steps++;
  staleness.mean += (mean - staleness.mean) / state.steps;
  staleness.late += (late - staleness.late) / state.steps;
  staleness.most = Math.max(staleness.most, most);
}

/**
 * Forward-backward splitting with delays: x⁺ = P[x − τW⁻¹M̃], where P projects onto X, shared constraints included,
 * and M̃ holds each player's latest marginal costs, carried forward to x. docs/asynchronous.md has the proof.
 */
export function asynchronous(context: Context): Method<State> {
  const { workspace, rounds, settings } = context;
  const { quorum: share = DEFAULT_QUORUM.share, maxDelay = DEFAULT_QUORUM.maxDelay } = settings;
  const quorum = share < 1 && maxDelay > 0 && rounds.takesQuorum ? { share, maxDelay } : undefined;
  const late = quorum && new LateMarginals(workspace, rounds.reads);
  const multipliers = new Float64Array(workspace.own.length + workspace.shared.length);
  const next = workspace.newPoint();

  return {
    gradientsOnly: true,
    lateAnswers: late && {
      quorum,
      carry: ({ metric }, prediction, iteration) => late.at(prediction, iteration, metric),
    },
    start: (first) => ({
      ...startMetric(context, METRIC, first),
      step: startStep(workspace.profile(first.point), quorum?.maxDelay ?? 0),
      steps: 0,
      staleness: { ...FRESH },
    }),
    figures: ({ staleness }) => ({ staleness }),
    advance(state, prediction, iteration) {
      const [x, metric] = [workspace.profile(prediction.point), workspace.profile(state.metric)];
      const { delays } = prediction.reply;
      const marginal = late?.at(prediction, iteration, metric) ?? prediction.marginal;
      const rho = givenRho(context, state, iteration);
      const tau = rho === undefined ? state.step.size : 1 / rho;

      const moved = workspace.profile(next);
      for (let j = 0; j < x.length; j++) moved[j] = x[j] - (tau * marginal[j]) / metric[j];
      // The projection starts from these, and a resumed run must start from the same.
      multipliers.fill(0);
      workspace.feasible.project(moved, moved, { metric, multipliers, near: x });
      workspace.prices(next).set(multipliers.subarray(workspace.own.length).map((value) => value / tau));

      adaptStep(state.step, x, moved, metric);
      adaptMetric(context, METRIC, state, prediction, iteration);
      const staleness = delays ? stalenessOf(delays) : FRESH;
      tally(state, staleness);
      return { next, move: 'step', stepped: false, rho: 1 / tau, tau, staleness };
    },
  };
}
