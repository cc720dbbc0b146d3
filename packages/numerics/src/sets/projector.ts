import { padded } from '../dense/vectors';
import { Polyhedra } from '../qp/polyhedra';
import type { Polyhedron } from '../qp/polyhedron';
import { Box } from './box';
import type { Derivative, ProjectionOptions } from './convex-set';
import type { Curvature } from './curved/curvature';
import type { Region } from './region';
import { type Row, rankOneRow } from './row';

/** The region's box with free coordinates added up to `size`, and the polyhedral projections in it. */
class Space {
  readonly box: Box;
  readonly polyhedra: Polyhedra;
  /** The last projection's point and metric, with the curvature's diagonal merged in. */
  readonly point: Float64Array;
  readonly metric: Float64Array;
  private longer?: Float64Array;

  constructor(
    own: Box,
    readonly size: number,
  ) {
    const { lower, upper, whole, total } = own;
    this.box =
      size === lower.length
        ? own
        : new Box(padded(lower, size, -Infinity), padded(upper, size, Infinity), whole.simplices, total);
    this.polyhedra = new Polyhedra(this.box);
    this.point = new Float64Array(size);
    this.metric = new Float64Array(size);
  }

  /** Lets `work` change a vector of the region, with the auxiliary coordinates at 0. */
  inPlace(vector: Float64Array, work: (whole: Float64Array) => void): void {
    if (vector.length === this.size) return work(vector);
    const whole = (this.longer ??= new Float64Array(this.size));
    whole.fill(0).set(vector);
    work(whole);
    vector.set(whole.subarray(0, vector.length));
  }
}

/** Projects onto a region. Its `EmptySet` may name more restrictions than the conflict needs. */
export class Projector {
  /** See `ConvexSet.wasHard`. */
  wasHard = false;
  private readonly plain: Space;
  private lifted?: Space;
  private share?: Float64Array;

  constructor(private readonly region: Region) {
    this.plain = new Space(region.box, region.box.lower.length);
  }

  project(
    v: Float64Array,
    out: Float64Array,
    { metric, lowRank = [], multipliers, near, accuracy, anyPoint }: ProjectionOptions = {},
  ): Derivative {
    const { region } = this;
    const pulls = lowRank.map(({ row, slope, target, coupling }) => rankOneRow(row, slope, target, coupling));
    const guess = region.curved.length > 0 ? { near } : { near, accuracy, anyPoint };
    let space = this.plain;
    let polyhedron: Polyhedron | undefined;
    let share: Float64Array | undefined;

    const model = (planes: Row[], nearest: Float64Array, curvature?: Curvature): void => {
      const {
        box,
        polyhedra,
        point,
        metric: weights,
      } = (space = this.spaceOf(v.length + (curvature?.auxiliary.length ?? 0)));
      point.set(v);
      if (metric) weights.set(metric);
      else weights.fill(1);
      if (curvature) share = this.merge(space, curvature);
      const cuts = curvature ? planes.concat(curvature.lowRank) : planes;
      const rows = { pulls, fixed: region.rows, multipliers: region.multipliers, cuts };
      polyhedron = pulls.length + region.rows.length + cuts.length > 0 ? polyhedra.for(rows) : undefined;
      space.inPlace(nearest, (whole) => {
        if (polyhedron) polyhedron.project(box, rows, point, weights, whole, curvature ? {} : guess);
        else box.project(box.whole, point, whole, weights);
      });
    };
    region.minimize(model, near ?? v, out, multipliers);
    this.wasHard = polyhedron?.wasHard ?? false;

    return (dv, moved, dTargets, dMultipliers) => {
      moved.set(dv);
      dMultipliers?.fill(0);
      if (share) for (let j = 0; j < moved.length; j++) moved[j] *= share[j];
      space.inPlace(moved, (whole) => {
        if (polyhedron) polyhedron.derive(whole, dTargets, dMultipliers, region.sources);
        else space.box.derive(space.box.whole, whole, space.metric);
      });
    };
  }

  private spaceOf(size: number): Space {
    if (size === this.plain.size) return this.plain;
    return this.lifted?.size === size ? this.lifted : (this.lifted = new Space(this.region.box, size));
  }

  /** Merges the curvature's diagonal into the point and the metric. Returns the share that the old metric has in it. */
  private merge({ point, metric }: Space, { weight, center, auxiliary }: Curvature): Float64Array {
    const own = weight.length;
    const share = (this.share ??= new Float64Array(own));
    for (let j = 0; j < own; j++) {
      const merged = metric[j] + weight[j];
      share[j] = metric[j] / merged;
      point[j] = share[j] * point[j] + (weight[j] / merged) * center[j];
      metric[j] = merged;
    }
    point.fill(0, own);
    metric.set(auxiliary, own);
    return share;
  }
}
