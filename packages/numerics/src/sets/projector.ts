import { Polyhedra } from '../qp/polyhedra';
import type { Polyhedron } from '../qp/polyhedron';
import type { Derivative, ProjectionOptions } from './convex-set';
import type { Curvature } from './curved/curvature';
import type { Region } from './region';
import { type Row, rankOneRow } from './row';

/** Projects onto a region. Its `EmptySet` may name more restrictions than the conflict needs. */
export class Projector {
  /** See `ConvexSet.wasHard`. */
  wasHard = false;
  private readonly polyhedra: Polyhedra;
  private share?: Float64Array;
  /** The point and the metric of the last polyhedral projection, with the curvature's diagonal merged in. */
  private readonly point: Float64Array;
  private readonly metric: Float64Array;

  constructor(private readonly region: Region) {
    this.polyhedra = new Polyhedra(region.box);
    this.point = new Float64Array(region.box.lower.length);
    this.metric = new Float64Array(region.box.lower.length);
  }

  project(
    v: Float64Array,
    out: Float64Array,
    { metric, lowRank = [], multipliers, near, accuracy }: ProjectionOptions = {},
  ): Derivative {
    const { region, point } = this;
    const { box } = region;
    const pulls = lowRank.map(({ row, slope, target }) => rankOneRow(row, slope, target));
    const guess = { near, accuracy: region.curved.length > 0 ? 0 : accuracy };
    let polyhedron: Polyhedron | undefined;
    let share: Float64Array | undefined;

    const model = (planes: Row[], nearest: Float64Array, curvature?: Curvature): void => {
      point.set(v);
      if (metric) this.metric.set(metric);
      else this.metric.fill(1);
      if (curvature) share = this.merge(curvature);
      const cuts = curvature ? planes.concat(curvature.lowRank) : planes;
      const rows = { pulls, fixed: region.rows, multipliers: region.multipliers, cuts };
      polyhedron = pulls.length + region.rows.length + cuts.length > 0 ? this.polyhedra.for(rows) : undefined;
      if (polyhedron) polyhedron.project(box, rows, point, this.metric, nearest, curvature ? {} : guess);
      else box.project(box.whole, point, nearest, this.metric);
    };
    region.minimize(model, near ?? v, out, multipliers);
    this.wasHard = polyhedron?.wasHard ?? false;

    return (dv, moved, dTargets, dMultipliers) => {
      moved.set(dv);
      dMultipliers?.fill(0);
      if (share) for (let j = 0; j < moved.length; j++) moved[j] *= share[j];
      if (polyhedron) polyhedron.derive(moved, dTargets, dMultipliers, region.sources);
      else box.derive(box.whole, moved, this.metric);
    };
  }

  /** Merges the curvature's diagonal into the point and the metric. Returns the share that the old metric has in it. */
  private merge({ weight, center }: Curvature): Float64Array {
    const { point, metric } = this;
    const share = (this.share ??= new Float64Array(point.length));
    for (let j = 0; j < point.length; j++) {
      const merged = metric[j] + weight[j];
      share[j] = metric[j] / merged;
      point[j] = share[j] * point[j] + (weight[j] / merged) * center[j];
      metric[j] = merged;
    }
    return share;
  }
}
