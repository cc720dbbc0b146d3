import type { Derivative, ProjectionOptions } from './convex-set';
import type { Curvature } from './curved/curvature';
import { Polyhedron } from '../qp/polyhedron';
import type { Region } from './region';
import { type Row, rankOneRow } from './row';

/** Projects onto a region. Its `EmptySet` may name more restrictions than the conflict needs. */
export class Projector {
  private polyhedron?: Polyhedron;
  private share?: Float64Array;
  /** The point and the metric of the last polyhedral projection, with the curvature's diagonal merged in. */
  private readonly point: Float64Array;
  private readonly metric: Float64Array;

  constructor(private readonly region: Region) {
    this.point = new Float64Array(region.box.lower.length);
    this.metric = new Float64Array(region.box.lower.length);
  }

  project(
    v: Float64Array,
    out: Float64Array,
    { metric, lowRank = [], multipliers }: ProjectionOptions = {},
  ): Derivative {
    const { region, point } = this;
    const { box } = region;
    const kept = lowRank.flatMap(({ slope }, k) => (slope === 0 ? [] : k));
    const pulls = kept.map((k) => rankOneRow(lowRank[k].row, lowRank[k].slope, lowRank[k].target));
    let polyhedron: Polyhedron | undefined;
    let share: Float64Array | undefined;

    const model = (restrictions: Row[], nearest: Float64Array, curvature?: Curvature): void => {
      point.set(v);
      if (metric) this.metric.set(metric);
      else this.metric.fill(1);
      if (curvature) share = this.merge(curvature);
      const rows = pulls.concat(restrictions, curvature?.lowRank ?? []);
      polyhedron = rows.length > 0 ? (this.polyhedron ??= new Polyhedron(box)) : undefined;
      if (polyhedron) polyhedron.project(point, nearest, this.metric, rows);
      else box.project(box.whole, point, nearest, this.metric);
    };
    region.minimize(model, v, out, multipliers);

    return (dv, moved, dTargets, dMultipliers) => {
      moved.set(dv);
      dMultipliers?.fill(0);
      if (share) for (let j = 0; j < moved.length; j++) moved[j] *= share[j];
      if (polyhedron) polyhedron.derive(moved, dTargets && kept.map((k) => dTargets[k]), dMultipliers);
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
