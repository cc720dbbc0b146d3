import { blend } from '../metric/norms';

/** PDLP's rules for a restart: the error has fallen this far, or this far and is rising, or the epoch is this long. */
const RESTART = { sufficient: 0.2, necessary: 0.8, longest: 0.36 };

/**
 * Restarted Halpern iteration: the k-th step of an epoch is pulled back towards the epoch's first point by 1/(k + 1).
 * That averages out the rotation which makes plain steps slow in games.
 */
export interface Anchoring {
  /** The next point of the sequence. */
  point: Float64Array;
  anchor: Float64Array;
  anchorError: number;
  lastError: number;
  /** Steps in this epoch, and in all. */
  steps: number;
  total: number;
}

export function startAnchoring(point: Float64Array): Anchoring {
  return {
    point: point.slice(),
    anchor: point.slice(),
    anchorError: Infinity,
    lastError: Infinity,
    steps: 0,
    total: 0,
  };
}

export function restart(sequence: Anchoring, at: Float64Array, error: number): void {
  sequence.point.set(at);
  sequence.anchor.set(at);
  sequence.anchorError = sequence.lastError = error;
  sequence.steps = 0;
}

export function isRestartDue(
  { anchorError, lastError, steps, total }: Omit<Anchoring, 'point' | 'anchor'>,
  error: number,
): boolean {
  return (
    error <= RESTART.sufficient * anchorError ||
    (error <= RESTART.necessary * anchorError && error > lastError) ||
    steps >= RESTART.longest * total
  );
}

/** Moves on to `successor`, the paper's step from the current point, pulled towards the anchor. */
export function anchoredStep(sequence: Anchoring, successor: Float64Array, error: number): void {
  sequence.lastError = error;
  sequence.steps++;
  blend(successor, sequence.anchor, 1 / (sequence.steps + 1), sequence.point);
}
