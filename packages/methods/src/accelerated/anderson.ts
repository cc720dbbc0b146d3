import type { Workspace } from '../workspace';
import type { Correction } from './correction';
import { blend, distance } from '../metric/norms';
import { Mixer, newSample, type Sample } from './mixer';

export interface History {
  /** The points that the players were asked about, newest first, each with its own error. */
  samples: (Sample & { error: number })[];
  /** The error that the last mixture left, and for how many trials that has not fallen. */
  error: number;
  stuck: number;
}

/** A small game remembers a sample for each direction. In a large one that would cost far more than the rounds. */
const MEMORY = { least: 8, most: 120, numbers: 24_000 };
const NEWTON_STEPS = 6;
/** A sample this many times worse than the best lies where the game is far from linear. */
const WILD = 50;
/** A trial this near the last one, against the error that is left, would only repeat it. */
const REPEAT = 0.1;
/** After this many trials without a better mixture, proximal steps begin, and grow by this factor a trial up to a limit. */
const STRIDE = { after: 1, growth: 10, most: 1e7 };

export function memoryFor({ extent }: Workspace): number {
  return Math.min(extent + 4, MEMORY.most, Math.max(MEMORY.least, Math.floor(MEMORY.numbers / extent)));
}

/** Anderson extrapolation: the next trial point is the corrected prediction from the best mixture of the samples. */
export class Anderson {
  /** How many differences of samples are kept. */
  readonly memory: number;
  private readonly mixer: Mixer;

  constructor(
    private readonly workspace: Workspace,
    private readonly correction: Correction,
  ) {
    this.memory = memoryFor(workspace);
    this.mixer = new Mixer(workspace, correction);
  }

  /** Puts a sample at the head of the history, in the memory of the one that drops out. The caller fills it. */
  remember({ samples }: History): Sample {
    samples.unshift(samples.length > this.memory ? samples.pop()! : { ...newSample(this.workspace), error: 0 });
    return samples[0];
  }

  /** `priceMetric` weighs the prices' mismatch, where the marginal costs depend on them. */
  extrapolate(history: History, priceMetric: Float64Array | undefined): Float64Array {
    const { mixer } = this;
    const { samples } = history;
    const [newest] = samples;
    const trial = mixer.corrected;

    newest.error = mixer.startAt(newest, priceMetric);
    const best = samples.reduce((best, sample) => (best.error <= sample.error ? best : sample), samples.at(-1)!);
    if (!(newest.error <= WILD * best.error) && samples.length > 1) {
      samples.shift();
      blend(best.point, newest.point, 0.2, trial);
      return trial;
    }

    // The face is still far from settled then, so mixing would gain little, and cost more such projections.
    if (this.workspace.feasible.wasHard) return trial;

    const error = mixer.improve(samples, NEWTON_STEPS);
    history.stuck = error > 0.99 * history.error ? history.stuck + 1 : 0;
    history.error = error;
    if (history.stuck > STRIDE.after) {
      // No mixture helps on this face: it holds no equilibrium, and predictions drift across it. With a pull of ε back
      // to the mixture there is one, 1/ε drifts away or on the next face.
      mixer.holdBack(Math.max(STRIDE.growth ** (STRIDE.after - history.stuck), 1 / STRIDE.most));
      if (mixer.improve(samples, 2 * NEWTON_STEPS) > error / 2) history.stuck = STRIDE.after;
    } else if (distance(this.workspace.profile(trial), newest.point, this.correction.metric) < REPEAT * error) {
      // The mixture stands still at every other sample of a pure rotation. Stepping on from the newest opens a direction.
      mixer.startAt(newest, priceMetric);
    }
    return trial;
  }
}
