/** The search for a projection or a quadratic's minimum ran out of steps, although its data were finite. */
export class SolverFailure extends Error {
  override readonly name = 'SolverFailure';

  constructor(constraints: number) {
    super(
      `The inner solver did not converge on a set with ${constraints} constraints. ` +
        'They may be nearly dependent, or leave the set almost empty.',
    );
  }
}

/** Whether a solve went through. It is for a search that can do without any one of its solves. */
export function succeeds(solve: () => void): boolean {
  try {
    solve();
    return true;
  } catch (fault) {
    if (fault instanceof SolverFailure) return false;
    throw fault;
  }
}

let isBrief = false;

/** The same, but a large program fails once its quick methods have. The last resort can take minutes. */
export function succeedsSoon(solve: () => void): boolean {
  const before = isBrief;
  isBrief = true;
  try {
    return succeeds(solve);
  } finally {
    isBrief = before;
  }
}

/** Whether the present solve is within `succeedsSoon`. */
export function mayGiveUp(): boolean {
  return isBrief;
}
