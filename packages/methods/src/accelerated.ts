import { Anderson, type Sample } from './anderson';
import { Correction } from './correction';
import type { Forecast } from './forecast';
import { GradientSteps } from './gradient-steps';
import type { Context, Method, Move } from './method';
import { blend, distance } from './metric';
import { reweighPrices } from './price-metric';
import { rescale, startScaling, type Scaling } from './scaling';
import { scheduled } from './settings';

const E = (name: string, value: number): number => Number(process.env[name] ?? value);
const RHO_SHARE = E('TH', 0.5);
const GAMMA = E('GA', 1.9);
const WEIGHT = E('WE', 1);
const MOST_RESCALINGS = 200;

interface Burst {
  kind: 'marginal' | 'prediction';
  error: number;
  mark: number;
  idle: number;
  successor: Float64Array;
}

interface State extends Scaling {
  rescalings: number;
  stiffness: Float64Array;
  kinked: boolean;
  gradientStep: number;
  history: Sample[];
  record: number;
  burst?: Burst;
  bursts: number;
  wait: number;
  waitLength: number;
  base: Float64Array;
  anchor: Float64Array;
  anchorError: number;
  lastError: number;
  count: number;
  total: number;
}

export function accelerated(context: Context): Method<State> {
  const { arena, rounds, coupling, stepper, settings } = context;
  const correction = new Correction(arena, rounds.reads);
  const anderson = new Anderson(arena, correction);
  const gradientSteps = new GradientSteps(context);
  const scratch = arena.newPoint();

  const setRho = (state: Scaling, iteration: number): number => {
    const share = scheduled(settings.rho ?? RHO_SHARE, iteration);
    for (let j = 0; j < arena.extent; j++) state.rho[j] = share * state.metric[j];
    return share;
  };

  const errorOf = (state: State, forecast: Forecast): number => {
    const { point, gy, prediction, slack } = forecast;
    for (let j = 0; j < scratch.length; j++) scratch[j] = point[j] - gy[j] / state.metric[j];
    coupling.project(scratch, state.metric);
    const offKink = slack && Math.min(Math.sqrt(2 * slack), distance(point, prediction, state.metric));
    return Math.hypot(distance(point, scratch, state.metric), offKink);
  };

  const restart = (state: State, at: Float64Array, error: number): void => {
    state.base.set(at);
    state.anchor.set(at);
    state.anchorError = state.lastError = error;
    state.count = 0;
  };
  const newBurst = (state: State): Burst => {
    const kind = state.bursts++ % 2 ? 'prediction' : 'marginal';
    state.history.length = 0;
    return { kind, error: Infinity, mark: Infinity, idle: 0, successor: state.base.slice() };
  };

  return {
    start(first) {
      const state: State = {
        ...startScaling(arena, first),
        rescalings: 0,
        stiffness: new Float64Array(arena.aggregates.length),
        kinked: false,
        gradientStep: 0,
        history: [],
        record: Infinity,
        bursts: 0,
        wait: 0,
        waitLength: 10,
        base: first.point.slice(),
        anchor: first.point.slice(),
        anchorError: Infinity,
        lastError: Infinity,
        count: 0,
        total: 0,
      };
      if (!process.env.NOB) state.burst = newBurst(state);
      else state.wait = Infinity;
      setRho(state, 0);
      return state;
    },

    async advance(state, forecast, iteration): Promise<Move> {
      const { point, reply } = forecast;
      const { metric, burst } = state;
      const gamma = scheduled(settings.gamma ?? GAMMA, iteration);
      const weight = scheduled(settings.weight ?? WEIGHT, iteration);
      let successor = stepper.step(point, stepper.faceDirections(forecast, metric), gamma, weight, metric);
      const stepped = Boolean(burst || !state.gradientStep);
      let own = 0, others = 0, scale = 0;
      for (let j = 0; j < arena.dimension; j++) {
        const e = point[j] - forecast.prediction[j];
        own += (reply.marginal[j] - reply.subgradient[j]) * e;
        others += reply.cross[j] * e;
        scale += (Math.abs(reply.cross[j]) + 1e-6 * Math.abs(reply.marginal[j])) * Math.abs(e);
      }
      if (!stepped) {
        state.gradientStep = await gradientSteps.extragradient(forecast, state.gradientStep, metric);
        successor = gradientSteps.next;
      }
      if (own + 2 * others < -1e-3 * scale) state.gradientStep ||= 0.5;
      state.kinked ||= forecast.slack > 0;

      let error = errorOf(state, forecast);
      const mayRescale = forecast.probed && state.rescalings < MOST_RESCALINGS && (!burst || error <= burst.error);
      if (mayRescale && rescale(arena, state, forecast)) {
        state.rescalings++;
        error = state.record = errorOf(state, forecast);
        if (burst) burst.error = burst.mark = Infinity;
        restart(state, successor, error);
      }
      if (process.env.LOG) console.log(iteration, burst?.kind ?? 'base', error.toExponential(2), state.count, state.rescalings, state.gradientStep, state.prices.weight);
      const move = { stepped, tau: stepper.tau, rho: setRho(state, iteration + 1) };

      if (burst) {
        if (iteration === 0) {
          state.record = error;
          restart(state, successor, error);
        }
        if (error < burst.error) {
          burst.error = error;
          burst.successor.set(successor);
        }
        if (error < 0.5 * burst.mark) Object.assign(burst, { mark: error, idle: 0 });
        if (burst.idle++ <= anderson.memory + 5) {
          const sample = anderson.remember(state.history);
          sample.point.set(point);
          sample.marginal.set(forecast.marginal);
          correction.fit(forecast, state.stiffness, metric, E('CF', 0.1));
          if (burst.kind === 'prediction') {
            for (let j = 0; j < arena.dimension; j++) {
              sample.marginal[j] = reply.subgradient[j] + Math.max(0, forecast.scalings.curvature[j]) * (point[j] - forecast.prediction[j]);
            }
          }
          const priceMetric = state.kinked || burst.kind === 'prediction' ? arena.prices(metric) : undefined;
          return { ...move, move: 'extrapolation', next: anderson.extrapolate(state.history, priceMetric) };
        }
        state.burst = undefined;
        if (burst.error <= 0.5 * state.record) {
          state.record = burst.error;
          restart(state, burst.successor, burst.error);
        }
        state.waitLength *= 2;
        state.wait = state.waitLength;
        return { ...move, move: 'step', next: state.base };
      }

      state.record = Math.min(state.record, error);
      state.total++;
      const { anchorError, lastError, count } = state;
      state.lastError = error;
      const due = --state.wait <= 0;
      if (due || error <= E('R1', 0.2) * anchorError || (error <= 0.8 * anchorError && error > lastError) || count >= E('R3', 0.36) * state.total) {
        restart(state, successor, error);
        if (coupling.priced && arena.shared.length && count >= 8 && state.rescalings < MOST_RESCALINGS) {
          state.rescalings++;
          reweighPrices(arena, state.prices, successor, metric);
          state.record = state.anchorError = errorOf(state, forecast);
          setRho(state, iteration + 1);
        }
        if (due) state.burst = newBurst(state);
        return { ...move, move: 'step', next: state.base };
      }
      blend(successor, state.anchor, 1 / (++state.count + 1), state.base);
      return { ...move, move: 'anchored step', next: state.base };
    },
  };
}
