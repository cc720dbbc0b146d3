/** The host's word on when a run must end. The host has the clock, and cancels the work through `poll`. */
export interface Deadline {
  /** Why the run must end, if it must. */
  cause(): 'time-limit' | 'interrupted' | undefined;
  /** For how many seconds from then on work may continue, before it is cancelled. */
  overtime: number;
}

export const OVERTIME = {
  /** A round or a projection that is about to end may do so. */
  iteration: 0.25,
  /**
   * The regrets at the best point are worth having, but not worth more than the second that a user expects. Writing
   * the result takes its share of that second, for each variable.
   */
  regrets: (dimension: number): number => Math.max(0.25, 0.6 - 2e-6 * dimension),
  /** A point within the tolerance is the answer, once it is certified. */
  certificate: 5,
};
