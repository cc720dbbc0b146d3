import { productSet, smoothFunction, type PublicGame } from '@kyfan/game';
import { convexSet, type ConvexSet, type Restriction, type Simplex, type SmoothFunction } from '@kyfan/numerics';

/** By how much a constraint whose g has this value is broken; negative if an inequality has room. */
export function breach({ equality }: { equality: boolean }, value: number): number {
  return equality ? Math.abs(value) : value;
}

/**
 * The public game, laid out for computing. Methods move a *point*: the profile x, followed by one price λ for each
 * shared constraint g.
 */
export class Workspace {
  /** The length of a profile. */
  readonly dimension: number;
  /** The length of a point. */
  readonly extent: number;
  /** For each coordinate: its player, and its bounds. */
  readonly owner: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly simplices: Simplex[];
  readonly aggregates: SmoothFunction[];
  /** The restrictions of `feasible`: first the players' own, then the shared ones. */
  readonly own: Restriction[];
  readonly shared: Restriction[];
  /** ∏ Xᵢ. */
  readonly product: ConvexSet;
  /** X. */
  readonly feasible: ConvexSet;

  constructor(readonly game: PublicGame) {
    const own = productSet(game);
    this.dimension = game.dimension;
    this.extent = game.dimension + game.shared.length;
    this.owner = new Int32Array(game.dimension);
    game.players.forEach(({ offset, lower }, i) => this.owner.fill(i, offset, offset + lower.length));
    this.lower = Float64Array.from(own.lower);
    this.upper = Float64Array.from(own.upper);
    this.simplices = own.simplices;
    this.aggregates = game.aggregates.map(({ sum }) => smoothFunction(sum));
    this.shared = game.shared.map(({ g, equality }) => ({ g: smoothFunction(g), equality, coupling: true }));
    this.own = own.restrictions;
    this.product = convexSet(own);
    this.feasible = this.shared.length
      ? convexSet({ ...own, restrictions: [...own.restrictions, ...this.shared] })
      : this.product;
  }

  newProfile(): Float64Array {
    return new Float64Array(this.dimension);
  }

  /** Visits each variable of each player, whose coordinates are `from` to `to - 1`. */
  forEachVariable(visit: (from: number, to: number, simplex: boolean) => void): void {
    for (const { offset, variables } of this.game.players) {
      let from = offset;
      for (const { size, simplex } of variables) {
        visit(from, from + size, simplex);
        from += size;
      }
    }
  }

  newPoint(): Float64Array {
    return new Float64Array(this.extent);
  }

  /** Views of a point's two parts. */
  profile(point: Float64Array): Float64Array {
    return point.length === this.dimension ? point : point.subarray(0, this.dimension);
  }

  prices(point: Float64Array): Float64Array {
    return point.subarray(this.dimension);
  }

  /** Adds ∇g(x)ᵀλ to `out`, for the profile of one point and the prices of another. */
  addPrices(at: Float64Array, priced: Float64Array, out: Float64Array): void {
    this.shared.forEach(({ g }, k) => {
      const price = priced[this.dimension + k];
      if (price === 0) return;
      const gradient = g.gradient(at);
      for (let p = 0; p < gradient.length; p++) out[g.index[p]] += price * gradient[p];
    });
  }

  /** Projects a point's profile in place. The result is first sought on the face of `near`. */
  project(set: ConvexSet, point: Float64Array, metric: Float64Array, near?: Float64Array): void {
    set.project(this.profile(point), this.profile(point), { metric: this.profile(metric), near });
  }

  projectTangent(set: ConvexSet, point: Float64Array, d: Float64Array, out: Float64Array, metric: Float64Array): void {
    set.projectTangent(this.profile(point), this.profile(d), this.profile(out), this.profile(metric));
  }

  /** The nearest price that constraint k allows. */
  allowed(k: number, price: number): number {
    return this.shared[k].equality ? price : Math.max(0, price);
  }
}
