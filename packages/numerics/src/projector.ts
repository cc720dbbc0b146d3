import type { Derivative, ProjectionOptions } from './convex-set';
import { splitHessian } from './curvature';
import type { Curvature } from './curved';
import { Polyhedron } from './polyhedron';
import type { Region } from './region';
import { type Row, sparseDot, springRow } from './row';

/** Projects onto a region. Its `EmptySet` may name more restrictions than the conflict needs. */
export class Projector {
  private polyhedron?: Polyhedron;
  /** The point and the metric of the last polyhedral projection, with the curvature's diagonal merged in. */
  private readonly point: Float64Array;
  private readonly metric: Float64Array;
  /** The share of the caller's metric in `metric`, if there is curvature. */
  private share?: Float64Array;
  private bent = false;

  constructor(private readonly region: Region) {
    this.point = new Float64Array(region.box.lower.length);
    this.metric = new Float64Array(region.box.lower.length);
  }

  project(
    v: Float64Array,
    out: Float64Array,
    { metric, springs = [], multipliers }: ProjectionOptions = {},
  ): Derivative {
    const { region, point } = this;
    const { box } = region;
    const kept = springs.flatMap(({ stiffness }, k) => (stiffness === 0 ? [] : k));
    const pulls = kept.map((k) => springRow(springs[k].row, springs[k].stiffness, springs[k].target));
    let polyhedron: Polyhedron | undefined;

    const model = (restrictions: Row[], nearest: Float64Array, curvature?: Curvature): void => {
      point.set(v);
      if (metric) this.metric.set(metric);
      else this.metric.fill(1);
      this.bent = curvature !== undefined;
      const rows = pulls.concat(restrictions, curvature ? this.bend(curvature) : []);
      polyhedron = rows.length > 0 ? (this.polyhedron ??= new Polyhedron(box)) : undefined;
      if (polyhedron) polyhedron.project(point, nearest, this.metric, rows);
      else box.project(box.whole, point, nearest, this.metric);
    };
    region.minimize(model, v, out, multipliers);

    return (dv, moved, dTargets, dMultipliers) => {
      moved.set(dv);
      dMultipliers?.fill(0);
      if (this.bent) this.share?.forEach((share, j) => (moved[j] *= share));
      if (polyhedron) polyhedron.derive(moved, dTargets && kept.map((k) => dTargets[k]), dMultipliers);
      else box.derive(box.whole, moved, this.metric);
    };
  }

  /** Merges the curvature's diagonal into the point and the metric, and returns the rest of it as springs. */
  private bend({ at, curves }: Curvature): Row[] {
    const { point, metric } = this;
    const share = (this.share ??= new Float64Array(point.length));
    share.set(metric);
    const springs: Row[] = [];
    for (const { g, multiplier } of curves) {
      splitHessian(
        g,
        at,
        (j, weight) => (metric[j] += multiplier * weight),
        (row, weight) => springs.push(springRow(row, multiplier * weight, sparseDot(row, at))),
      );
    }
    for (let j = 0; j < point.length; j++) {
      share[j] /= metric[j];
      if (share[j] < 1) point[j] = at[j] + share[j] * (point[j] - at[j]);
    }
    return springs.filter(({ softness }) => softness < Infinity);
  }
}
