import { padded } from '../dense/vectors';
import { type Hessian, liftNegativeTerms } from '../qp/hessian';
import { asMetric, minimizeOnSameFace } from '../qp/quadratic';
import { withMinimalConflict } from './conflict';
import type { ConvexSet, Derivative, ProjectionOptions, SetDescription } from './convex-set';
import { Projector } from './projector';
import { Region } from './region';
import { TangentCone } from './tangent-cone';

/** The set that `description` describes. Its `project` throws `EmptySet` if it has no point. */
export function convexSet(description: SetDescription): ConvexSet {
  return new DescribedSet(description);
}

/** Builds each of its parts when it is first needed, since there may be a set for each of 100,000 players. */
class DescribedSet implements ConvexSet {
  readonly dimension: number;
  private region?: Region;
  private projector?: Projector;
  private cone?: TangentCone;
  /** The same set with free coordinates added, for a Hessian's negative terms. */
  private lifted?: DescribedSet;

  constructor(private readonly description: SetDescription) {
    this.dimension = description.lower.length;
    const curve = description.restrictions.findIndex(({ g, equality }) => equality && !g.linear);
    if (curve >= 0) {
      throw new RangeError(`Restriction ${curve} is a nonlinear equality, which does not describe a convex set.`);
    }
  }

  get wasHard(): boolean {
    return this.projector?.wasHard ?? false;
  }

  project(v: Float64Array, out: Float64Array, options?: ProjectionOptions): Derivative {
    const projector = (this.projector ??= new Projector((this.region ??= new Region(this.description))));
    return withMinimalConflict(this.description, out, () => projector.project(v, out, options));
  }

  minimize(
    hessian: Hessian,
    gradient: Float64Array,
    center: Float64Array,
    out: Float64Array,
    multipliers?: Float64Array,
  ): void {
    const lifted = liftNegativeTerms(hessian);
    if (lifted !== hessian) return this.minimizeLifted(lifted, gradient, center, out, multipliers);
    if (minimizeOnSameFace(this.description, hessian, gradient, center, out)) return void multipliers?.fill(0);
    const split = asMetric(hessian, center);
    if (!split) return void out.fill(NaN);
    const { metric, lowRank } = split;
    const v = scratch(this.dimension);
    for (let j = 0; j < v.length; j++) v[j] = center[j] - gradient[j] / metric[j];
    this.project(v, out, { metric, lowRank, multipliers, near: center });
  }

  projectTangent(x: Float64Array, d: Float64Array, out: Float64Array, metric?: Float64Array): void {
    (this.cone ??= new TangentCone((this.region ??= new Region(this.description)))).project(x, d, out, metric);
  }

  private minimizeLifted(
    hessian: Hessian,
    gradient: Float64Array,
    center: Float64Array,
    out: Float64Array,
    multipliers?: Float64Array,
  ): void {
    const size = hessian.diagonal.length;
    if (this.lifted?.dimension !== size) {
      const { lower, upper, simplices, restrictions } = this.description;
      const bounds = { lower: padded(lower, size, -Infinity), upper: padded(upper, size, Infinity) };
      this.lifted = new DescribedSet({ ...bounds, simplices, restrictions });
    }
    const point = padded(center, size, 0);
    this.lifted.minimize(hessian, padded(gradient, size, 0), point, point, multipliers);
    out.set(point.subarray(0, this.dimension));
  }
}

let kept = new Float64Array(0);

function scratch(size: number): Float64Array {
  return kept.length === size ? kept : (kept = new Float64Array(size));
}
