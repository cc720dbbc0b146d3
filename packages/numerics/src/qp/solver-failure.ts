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
