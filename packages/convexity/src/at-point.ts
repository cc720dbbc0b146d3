import type { PublicPlayer } from '@kyfan/game';
import { dot, seededRandom } from '@kyfan/numerics';
import { Form } from './form';
import type { Jacobian } from './jacobian';
import type { Region } from './region';
import { isDominant } from './structure';
import type { Property, Trial } from './trial';

/** The most operations spent on factoring a matrix. */
const FACTORING = 5e8;

/** Proposition 4(b) tests J for convexity too, which is not enough: the Hessian of L(·, y) is J + Jᵀ − D. */
const MATRIX = {
  convex: 'the Hessian J + Jᵀ − D of the Ky Fan function',
  monotone: 'the symmetric part of the Jacobian J',
};

/** The tests of the second derivatives at one profile. */
export class AtPoint {
  readonly length: Float64Array;

  constructor(
    private readonly jacobian: Jacobian,
    private readonly point: Float64Array,
    private readonly region: Region,
    private readonly tolerance: number,
  ) {
    this.length = jacobian.balance(region.unit);
  }

  /** A failure, if some steps of Lanczos's method find one. */
  search(property: Property, steps: number): Trial | undefined {
    return this.failure(property, this.form(property).searchNegative(steps, this.tolerance, seededRandom(1)));
  }

  /** Settles the property for the game that has this Jacobian everywhere, unless that game is too large. */
  decide(property: Property, players: PublicPlayer[]): Trial {
    const { jacobian, length, tolerance } = this;
    const form = this.form(property);
    const holds = (proved: boolean, reason: string): Trial => ({
      holds: true,
      proved,
      reason: `${MATRIX[property]} ${reason}`,
    });
    if (form.vanishes(tolerance, seededRandom(2))) return holds(true, 'vanishes on the feasible directions');
    if (isDominant(jacobian, +(property === 'convex'), players, length))
      return holds(true, 'is positive semidefinite, by diagonal dominance');
    const size = length.length;
    const steps = Math.min(size, size > 20_000 ? 40 : 100);
    const found = this.search(property, steps);
    if (found) return found;
    const unproved = holds(false, `showed no negative eigenvalue in ${steps} Lanczos steps`);
    if (size ** 3 / 6 + 2 * size * jacobian.entries.length > FACTORING) return unproved;
    const direction = form.factorNegative(tolerance);
    if (!direction) return holds(true, 'is positive semidefinite on the feasible directions');
    return this.failure(property, direction) ?? unproved;
  }

  private form(property: Property): Form {
    return new Form(
      (v, out) => this.jacobian.times(+(property === 'convex'), v, out),
      this.length,
      this.region.directions,
    );
  }

  /** The direction is checked afresh, against the size of its own terms. */
  private failure(property: Property, direction?: Float64Array): Trial | undefined {
    if (!direction) return undefined;
    const { jacobian, point, tolerance } = this;
    const image = new Float64Array(direction.length);
    jacobian.times(+(property === 'convex'), direction, image);
    const terms = dot(direction.map(Math.abs), jacobian.termsTimes(direction));
    if (!(dot(direction, image) < -0.1 * tolerance * terms)) return undefined;
    return { holds: false, proved: true, reason: `${MATRIX[property]} has a negative eigenvalue`, point, direction };
  }
}
