import { productSet, sampleBetween, smoothFunction, type PublicGame } from '@kyfan/game';
import { axpy, convexSet, maxNorm, norm, simplexRow, succeeds } from '@kyfan/numerics';
import type { ConvexSet, Random, Restriction, SetDescription } from '@kyfan/numerics';
import { Subspace } from './subspace';

/** The feasible set X: a point in its relative interior, the directions that it spans, and random points of it. */
export class Region {
  readonly center: Float64Array;
  /** A typical length for each coordinate. */
  readonly unit: Float64Array;
  /** Those that X spans. */
  readonly directions: Subspace;
  private readonly description: SetDescription;
  private readonly set: ConvexSet;
  private readonly metric: Float64Array;

  constructor(game: PublicGame) {
    const product = productSet(game);
    const shared = game.shared.map(({ g, equality }) => ({ g: smoothFunction(g), equality }));
    const { lower, upper } = (this.description = { ...product, restrictions: product.restrictions.concat(shared) });
    const starts = game.players.flatMap(({ start }) => start);
    const finite = (value: number): number => (Number.isFinite(value) ? Math.abs(value) : 0);
    this.unit = Float64Array.from(
      starts,
      (start, j) => finite(upper[j] - lower[j]) || finite(start) || finite(lower[j]) || finite(upper[j]) || 1,
    );
    this.metric = this.unit.map((length) => length ** -2);
    this.set = convexSet(this.description);
    this.center = this.unit.map((length, j) =>
      Number.isNaN(starts[j]) ? Math.min(upper[j] - length / 2, Math.max(lower[j] + length / 2, 0)) : starts[j],
    );
    this.set.project(this.center, this.center, { metric: this.metric });
    for (let round = 0; round < 50 && this.moveInside(); round++);
    const sums = product.simplices.map(simplexRow);
    const tight = this.description.restrictions.filter((restriction) => this.isTight(restriction));
    const normals = [...sums, ...tight.map(({ g }) => ({ index: g.index, value: g.gradient(this.center).slice() }))];
    this.directions = new Subspace(game.dimension, normals, (j) => this.isOn(j, lower[j]) || this.isOn(j, upper[j]));
  }

  /** A point of the relative interior. Successive values of `k` vary its scale, and how close to the boundary it is. */
  sample(k: number, random: Random, margin = 1e-3): Float64Array {
    const { center, unit, metric } = this;
    const { lower, upper } = this.description;
    const scale = 10 ** [0.5, 2, 1, -1, 3, 0, 1.5][k % 7];
    const point = center.map((at, j) => {
      const spread = sampleBetween(lower[j], upper[j], at, scale * unit[j], random);
      const bound = upper[j] < Infinity && (lower[j] === -Infinity || random.uniform() < 0.5) ? upper[j] : lower[j];
      return k % 2 && Number.isFinite(bound) ? bound + (spread - bound) * random.uniform() ** 4 : spread;
    });
    if (!succeeds(() => this.set.project(point, point, { metric }))) return center.slice();
    const inwards = k % 3 === 0 ? random.uniform() : margin;
    return point.map((at, j) => at + inwards * (center[j] - at));
  }

  /** How far a point can go along a direction that X spans, up to `most`: within a factor of 2. */
  room(point: Float64Array, direction: Float64Array, most: number): number {
    const { lower, upper, restrictions } = this.description;
    let room = direction.reduce(
      (least, d, j) => Math.min(least, d === 0 ? least : (0.999 * ((d > 0 ? upper[j] : lower[j]) - point[j])) / d),
      most,
    );
    const loose = restrictions.filter((restriction) => !this.isTight(restriction));
    for (let halving = 0; halving < 60; halving++, room /= 2) {
      const moved = point.map((at, j) => at + room * direction[j]);
      if (loose.every(({ g }) => g.value(moved) <= 0)) return room;
    }
    return 0;
  }

  private isOn(j: number, bound: number): boolean {
    return Math.abs(this.center[j] - bound) <= 1e-13 * Math.abs(this.center[j]);
  }

  private isTight({ g, equality }: Restriction): boolean {
    const { center } = this;
    const terms = g.gradient(center).reduce((sum, slope, k) => sum + Math.abs(slope * center[g.index[k]]), 0);
    return equality || g.value(center) >= -1e-11 * terms;
  }

  /** Moves the center off some of the faces that it is on. False if it cannot leave any: they then hold all over X. */
  private moveInside(): boolean {
    const { center, unit, metric } = this;
    const { lower, upper, restrictions } = this.description;
    const push = unit.map((_, j) => +this.isOn(j, lower[j]) - +this.isOn(j, upper[j]));
    for (const { g } of restrictions.filter((restriction) => !restriction.equality && this.isTight(restriction))) {
      const normal = g.gradient(center).map((slope, k) => slope * unit[g.index[k]]);
      const length = norm(normal) || 1;
      normal.forEach((slope, k) => (push[g.index[k]] -= slope / length));
    }
    const target = center.map((at, j) => at + (push[j] * unit[j]) / 2);
    if (!succeeds(() => this.set.project(target, target, { metric }))) return false;
    axpy(-1, center, target);
    if (!(maxNorm(target.map((move, j) => move / unit[j])) > 1e-13)) return false;
    axpy(0.5, target, center);
    return true;
  }
}
