import type { Status } from '@kyfan/game';

/** Thrown from any depth of a method to end the run with this status. The message carries the remedy. */
export class Stop extends Error {
  constructor(
    readonly status: Status,
    message: string,
  ) {
    super(message);
  }
}

/** A player's cost is undefined at the profile asked about, or its solver failed there. Whoever chose the profile can back off. */
export class Singular extends Stop {
  constructor(player: string, hasFailed = false) {
    super(
      'numerical-error',
      hasFailed
        ? `The inner solver of ${player} did not converge on its subproblem at the points tried. ` +
            'Its own constraints may be nearly dependent, or leave it almost no room.'
        : `The cost of ${player}, or its derivative, is not finite at the points tried. ` +
            'Add bounds that keep the variables where it is defined, or give them a start there.',
    );
  }
}

/** This attempt led nowhere. Another may do better: from the best point in a new scaling, or from elsewhere. */
export class FailedAttempt extends Stop {
  constructor(
    status: Status,
    message: string,
    readonly outsideTheorems: boolean,
  ) {
    super(status, message);
  }
}
