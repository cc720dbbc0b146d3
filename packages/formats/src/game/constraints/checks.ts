import { type Constraint, isNonconvex, type ProfileFunction, type PublicPlayer } from '@kyfan/game';
import { Fault, type Path } from '../../document/fault';

export type Box = Pick<PublicPlayer, 'lower' | 'upper'>;

const ROWS_TRIED = 200;

export const CONVEX_HINT =
  'the smaller side must be convex and the larger concave: write x*y >= 1 as log(x) + log(y) >= 0, say';

export function isConstant(g: ProfileFunction): boolean {
  return g.index.length === 0 && g.terms.length === 0;
}

/** Checks the constraints that one text stands for, over a table's rows and the values of its indices. */
export class Checks {
  private readonly tried = new Map<string, number>();

  constructor(readonly path: Path) {}

  /** Refuses a constraint that can never hold. One with an infinite limit becomes −1 <= 0. */
  possible(constraint: Constraint, subject: () => string): Constraint {
    const { equality, g } = constraint;
    if (g.constant === -Infinity && !equality) {
      return { ...constraint, g: { constant: -1, index: [], coefficient: [], terms: [] } };
    }
    if (!Number.isFinite(g.constant) || (isConstant(g) && (equality ? g.constant !== 0 : g.constant > 0))) {
      throw new Fault(`${subject()} can never hold`, this.path);
    }
    return constraint;
  }

  /** Also refuses one that is found not to be convex on the box. */
  convex(written: Constraint, box: Box, subject: () => string): Constraint {
    const constraint = this.possible(written, subject);
    const { equality, g } = constraint;
    if (g.terms.length === 0) return constraint;
    if (equality) throw new Fault(`${subject()} is a nonlinear equality, which is not convex; use <= or >=`, this.path);
    if (!this.isWorthTrying(g, box) || !isNonconvex(g, box.lower, box.upper)) return constraint;
    throw new Fault(`${subject()} is not convex within the variables' bounds; ${CONVEX_HINT}`, this.path);
  }

  /**
   * Trying for convexity takes hundreds of evaluations, too many for each row of a large table. It mostly turns on where
   * the numbers and bounds lie against 0 and 1, so only the first rows of each such pattern are tried.
   */
  isWorthTrying(g: ProfileFunction, { lower, upper }: Box, most = ROWS_TRIED): boolean {
    const place = (value: number): number => Math.sign(value) + Math.sign(value - 1);
    const pattern = g.terms
      .flatMap(({ formula, parameters, variables }) => [
        ...formula.steps.map((step) => (step.op === 'constant' ? place(step.value) : step.op)),
        ...parameters.map(place),
        ...variables.flatMap((k) => [place(lower[k]), place(upper[k])]),
      ])
      .join();
    this.tried.set(pattern, (this.tried.get(pattern) ?? 0) + 1);
    return this.tried.get(pattern)! <= most;
  }
}
