import { distance } from '../metric/norms';

/** A path is crooked when its ends are closer than this part of its length, and straight when they are farther than this. */
const CROOKED = 0.5;
const STRAIGHT = 0.95;
const SHRINK = 0.8;
const GROW = 1.02;
/** A stretch has at least this many moves, and ends when their steps add up to this. */
const STRETCH = { moves: 3, time: 4 };
/** The path's shape changes the step until it has cut it this often, and the proof starts after that. */
const MOST_CUTS = 100;
/** At first, the steps of a trial add up to this. */
const TRIAL_TIME = 200;

/** A part of the path of the iterates. Its `time` is the sum of its steps. */
interface Path {
  moves: number;
  length: number;
  time: number;
}

/** The step τ, in the metric. It follows the shape of the path, which takes no round and no fresh answer to see. */
export interface Step {
  size: number;
  cuts: number;
  /** The greatest speed of a stretch, which is its length over its time. */
  fastest?: number;
  /** The latest few moves, where they began, and the lengths of the last two. */
  stretch: Path & { from: Float64Array; last: number[] };
  /** A far longer part, over which the iterates must slow down: to less than `speed`, the least so far. */
  trial: Path & { leastMoves: number; leastTime: number; speed: number };
}

const NO_PATH: Path = { moves: 0, length: 0, time: 0 };

export function startStep(x: Float64Array, maxDelay: number): Step {
  return {
    size: 1,
    cuts: 0,
    stretch: { ...NO_PATH, from: x.slice(), last: [0, 0] },
    trial: { ...NO_PATH, leastMoves: 2 * maxDelay, leastTime: TRIAL_TIME, speed: Infinity },
  };
}

/** Takes note of a move. */
export function adaptStep(step: Step, from: Float64Array, to: Float64Array, metric: Float64Array): void {
  const move = distance(from, to, metric);
  for (const path of [step.stretch, step.trial]) {
    path.moves++;
    path.length += move;
    path.time += step.size;
  }
  if (step.cuts < MOST_CUTS) followShape(step, to, move, metric);
  judgeTrial(step);
}

/** Too long a step makes the iterates zigzag, circle or spiral out, and too short a one makes them creep along a line. */
function followShape(step: Step, to: Float64Array, move: number, metric: Float64Array): void {
  const { stretch } = step;
  const growth = Math.min(move / stretch.last[0], stretch.last[0] / stretch.last[1]);
  stretch.last = [move, stretch.last[0]];
  if (stretch.moves < STRETCH.moves) return;
  const span = distance(stretch.from, to, metric);
  const straightness = span / stretch.length;
  // A zigzag that grows fast looks straight, since its last move dwarfs the others.
  const isExploding = growth > 2 && span < move;
  const isZigzag = straightness < CROOKED || isExploding;
  if (!isZigzag && stretch.time < STRETCH.time) return;

  const speed = stretch.length / stretch.time;
  if (isZigzag || (straightness <= STRAIGHT && speed > (step.fastest ?? Infinity))) {
    step.size *= isExploding ? Math.max(0.01, 1 / growth) : SHRINK;
    step.cuts++;
  } else if (straightness > STRAIGHT) step.size = Math.min(1, GROW * step.size);
  step.fastest = Math.max(speed, step.fastest ?? 0);
  Object.assign(stretch, NO_PATH).from.set(to);
}

/** The safeguard that the proof rests on. Each failure halves the step for good, and doubles the time of a trial. */
function judgeTrial(step: Step): void {
  const { trial } = step;
  if (trial.moves < trial.leastMoves || trial.time < trial.leastTime) return;
  const speed = trial.length / trial.time;
  if (speed <= 0.9 * trial.speed) trial.speed = speed;
  else {
    step.size /= 2;
    step.cuts = MOST_CUTS;
    trial.leastTime *= 2;
  }
  Object.assign(trial, NO_PATH);
}
