import { isEven, maxNorm } from '@kyfan/numerics';
import { memoryFor } from '../accelerated/anderson';
import type { Sample } from '../accelerated/mixer';
import { startScaling } from '../accelerated/scaling';
import type { Context, Method, MethodState, Move } from '../method';
import type { Prediction } from '../rounds/prediction';
import { Residuals } from '../stopping/residual';
import { augmenting, cautionAfter } from './augmentation';
import { type Errors, errorsAt } from './errors';
import { faceNorms } from './face-norms';
import { levelOut } from './levelling';
import { polish } from './polish';
import { runEpoch } from './primal-dual';
import { isTwoMixes, Side, type Sides } from './sides';

/** Extrapolation takes fewer rounds while the pure strategies in use are at most this many times the samples it keeps. */
const SUPPORT_PER_SAMPLE = 1.5;
/** Each step is this part of the longest that is stable on the supports, and is cut by `CUT` when it proves unstable. */
const SAFE = 0.97;
const CUT = 0.8;
const MOST_CUTS = 8;
/** `after` so many iterations, the norms are measured again when the supports have changed in size by this part. */
const REMEASURE = { after: 20, change: 0.1, most: 6 };
/** Iterations without a tenth off the residual before giving up, unless it took longer to get there. */
const PATIENCE = 4_000;
/** An epoch may take this part of all iterations before it, or else this many. A restart takes as long as twenty. */
const EPOCH = { plain: 0.3, augmented: 0.5, shortest: 32 };
/** Errors are levelled out once their level is `within` this part of the target. Each try lowers the target by `retry`. */
const LEVELLING = { within: 0.77, retry: 0.9 };
/** The errors cost as much as a round, so an epoch takes them only when it expects a level this near the target. */
const NEAR = 1.1;
/** Polishing begins after this many iterations, when the supports have about settled, and combines this many samples. */
const POLISH = { after: 100, samples: 18 };

interface PrimalDual {
  iterations: number;
  /** The norms on the supports, the size that those had, and how often that was measured. */
  norms: number[];
  support: number;
  measurements: number;
  cuts: number;
  /** How wary `augmenting` is to be. */
  caution: number;
  /** Whether answers in single precision are still good enough. */
  isRough: boolean;
  /** The last points that the players were asked about, to polish with. */
  samples: Sample[];
  /** The last residual that was a tenth below the one before, and its iteration. */
  mark: number;
  markedAt: number;
  /** The residual that is aimed at. It falls below `tol` whenever that aim has not ended the run. */
  target: number;
}

type State = MethodState & { primalDual?: PrimalDual };

/**
 * Solves a large zero-sum matrix game by restarted primal-dual steps, an epoch or a levelling an iteration. Every
 * other game is left to `general`, and so is one on which those steps turn out not to suit.
 */
export function withMatrixGames(context: Context, general: Method): Method<State> {
  const { workspace, settings } = context;
  const isTuned = [settings.rho, settings.gamma, settings.weight].some((value) => value !== undefined);
  const leastSupport = SUPPORT_PER_SAMPLE * memoryFor(workspace);
  // The two supports are equally large, and in a random game each is half of the smaller player's strategies or more.
  const isLarge = isTwoMixes(workspace) && workspace.simplices.every(({ size }) => size > leastSupport);
  if (isTuned || !isLarge) return general;
  const epochs = new Epochs(context, leastSupport);
  return {
    backtracks: general.backtracks,
    retries: general.retries,
    start(first) {
      const { metric } = startScaling(workspace, first);
      // The scaling evens out a mix whose strategies are alike in size. The others need their diagonal metric.
      const areEven = epochs.sides.every((side) => isEven(side.of(metric), 0, side.size));
      if (!areEven || maxNorm(first.scalings.curvature) > 0) return general.start(first);
      const primalDual = {
        iterations: 0,
        norms: [],
        support: 0,
        measurements: 0,
        cuts: 0,
        caution: 1,
        isRough: true,
        samples: [],
        mark: Infinity,
        markedAt: 0,
        target: settings.tol,
      };
      return { rho: metric, length: workspace.newProfile().fill(1), isLinear: true, primalDual };
    },
    async advance(state, prediction, iteration) {
      if (!state.primalDual) return general.advance(state, prediction, iteration);
      const primalDual = { ...state.primalDual };
      const move = await epochs.next(primalDual, prediction);
      Object.assign(
        state,
        move ? { primalDual } : { ...general.start(prediction), isLinear: false, primalDual: undefined },
      );
      return move ?? { next: prediction.point, move: 'step', stepped: false, rho: 1, tau: 0 };
    },
  };
}

class Epochs {
  readonly sides: Sides;
  /** Apart from the driver's, whose figures must stay those of its own point. */
  private readonly residuals: Residuals;

  constructor(
    context: Context,
    private readonly leastSupport: number,
  ) {
    this.sides = [new Side(context, 0), new Side(context, 1)];
    this.residuals = new Residuals(context.workspace, context.settings.tol);
  }

  /** Undefined if the game is better left to the general method. */
  async next(state: PrimalDual, prediction: Prediction): Promise<Move | undefined> {
    const { sides } = this;
    const judge = (sample: Sample): Errors => errorsAt(sides, this.residuals, prediction, sample);
    const first = judge(prediction);
    const residual = first.worst;
    if (residual < 0.9 * state.mark) Object.assign(state, { mark: residual, markedAt: state.iterations });
    const hasStalled = state.iterations - state.markedAt > Math.max(PATIENCE, state.markedAt);
    if (hasStalled || state.cuts > MOST_CUTS || !(await this.measure(state, prediction.point))) return undefined;

    // A point within the target that is still being moved on from was not good enough for its certificate.
    if (residual <= state.target) state.target = 0.7 * residual;
    const { target, isRough } = state;
    const steps = state.norms.map((norm) => (SAFE * CUT ** state.cuts) / norm);
    const move = { move: 'anchored step', stepped: false, rho: 1, tau: steps[0] } as const;
    const wanted = LEVELLING.within * target;
    if (first.level <= wanted) {
      state.target *= LEVELLING.retry;
      return {
        ...move,
        next: await levelOut(sides, { steps, isRough }, { sample: prediction, errors: first }, judge, target),
      };
    }

    const hasArrived = (sample: Sample, errorLeft: number): boolean => {
      if (errorLeft * first.level > NEAR * target) return false;
      const { worst, level } = judge(sample);
      return worst <= target || level <= wanted;
    };
    const augmented = augmenting(sides[1], prediction, state.iterations, state.caution);
    const longest = Math.max(EPOCH.shortest, (augmented ? EPOCH.augmented : EPOCH.plain) * state.iterations);
    const epoch = await runEpoch(sides, prediction, { steps, longest, isRough, augmented, hasArrived });
    state.isRough = epoch.isRough;
    if (augmented) state.caution = cautionAfter(state.caution, epoch.end !== 'unstable');
    if (augmented && epoch.end === 'unstable') return { ...move, next: prediction.point };
    state.iterations += epoch.iterations;
    if (epoch.end === 'unstable') state.cuts++;
    state.samples = [...state.samples, ...epoch.samples].slice(-POLISH.samples);
    const last = state.samples.at(-1)!;
    const isFinal = epoch.end === 'arrived' && judge(last).worst <= target;
    const isWorthPolishing = !isFinal && epoch.end !== 'unstable' && state.iterations > POLISH.after;
    const anchor = epoch.end === 'restart' ? prediction : undefined;
    return { ...move, next: isWorthPolishing ? polish(sides, steps, state.samples, anchor) : last.point };
  }

  /** Brings the norms up to date. A start says nothing of the supports, so the first are those of the whole matrix. */
  private async measure(state: PrimalDual, point: Float64Array): Promise<boolean> {
    const used = state.iterations ? point : point.map(() => 1);
    const support = used.reduce((count, share) => count + +(share > 0), 0);
    if (support < this.leastSupport) return false;
    const isCurrent = Math.abs(support - state.support) <= REMEASURE.change * state.support;
    const isEarly = state.measurements > 0 && state.iterations < REMEASURE.after;
    if (isCurrent || isEarly || state.measurements === REMEASURE.most) return true;
    const norms = await faceNorms(this.sides, used, this.leastSupport / 2);
    Object.assign(state, { norms, support, measurements: state.measurements + 1 });
    return Boolean(norms);
  }
}
