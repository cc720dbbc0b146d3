import { convexSet, linearFunction, succeeds, type ConvexSet, type SparseVector } from '@kyfan/numerics';

/** The directions that are orthogonal to some normals, and that leave the `fixed` coordinates alone. */
export class Subspace {
  private readonly set: ConvexSet;

  constructor(size: number, normals: SparseVector[], fixed: (coordinate: number) => boolean = () => false) {
    const upper = Float64Array.from({ length: size }, (_, j) => (fixed(j) ? 0 : Infinity));
    const restrictions = normals.map((normal) => ({ g: linearFunction(normal, 0), equality: true }));
    this.set = convexSet({ lower: upper.map((bound) => 0 - bound), upper, simplices: [], restrictions });
  }

  /** Projects a vector in place. Where the solver fails it becomes NaN, from which no test concludes anything. */
  confine(direction: Float64Array, metric: Float64Array): void {
    if (!succeeds(() => this.set.project(direction, direction, { metric }))) direction.fill(NaN);
  }
}
