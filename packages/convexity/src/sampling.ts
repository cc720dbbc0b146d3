import { axpy, seededRandom } from '@kyfan/numerics';
import { AtPoint } from './at-point';
import type { Costs } from './costs';
import { Form } from './form';
import { Jacobian } from './jacobian';
import { findFall } from './line';
import type { OwnCosts } from './own-costs';
import type { Region } from './region';
import type { Property, Trial } from './trial';

/** The samples together touch about this many coordinates and inputs, each some dozens of times. */
const WORK = 30_000;
const MOST_SAMPLES = 210;
const MOST_SEGMENTS = 8;
/** A segment needs only first derivatives, so it can end this near the boundary, where a fixed cost has its kink. */
const EDGE = 1e-9;
/** An eigenvalue this far below 0, against the size of its terms, needs no confirming. */
const BEYOND_ROUNDING = 1e-4;

const FALLS = { convex: 'L(·, y) bends downwards', monotone: 'the marginal costs fall' };

/** Looks for failures of a game's properties at random feasible profiles. */
export class Sampling {
  /** The profiles tried at which every cost is defined. */
  tried = 0;
  readonly failures: Partial<Record<Property, Trial>> = {};
  private readonly random = seededRandom(1);
  private readonly samples: number;
  /** The Lanczos steps, and the halvings of a segment, in one test. */
  private readonly depth: number;
  /** From each profile. A kink may break monotonicity only where it is crossed within a narrow cone. */
  private readonly segments: number;

  constructor(
    private readonly costs: Costs,
    private readonly region: Region,
    private readonly own: OwnCosts,
  ) {
    const entries = costs.players.reduce((sum, { lower, reads }) => sum + lower.length + reads.length, 0);
    const work = (entries * (costs.tolerance > 1e-9 ? 100 : 1)) / WORK;
    this.samples = Math.max(work > 2 ? 1 : 3, Math.min(MOST_SAMPLES, Math.floor(1 / work)));
    this.segments = Math.max(1, Math.min(MOST_SEGMENTS, Math.floor(1 / work / this.samples)));
    this.depth = work > 2 ? 3 : 16;
  }

  /** Tests the own costs, and the properties that are still open. */
  run(open: Property[]): void {
    const { costs, region, random, failures, depth } = this;
    for (let k = 0; this.tried < this.samples && k < 10 * this.samples + 10; k++) {
      const [x, y] = [region.sample(k, random), region.sample(k + (k % 2), random)];
      const jacobian = new Jacobian(costs, x);
      if (!jacobian.finite) continue;
      this.tried++;
      this.own.inspect(x, y, depth);
      if (k % 2) this.own.inspect(x, region.sample(k, random, EDGE), depth);
      const at = new AtPoint(jacobian, x, region, costs.tolerance);
      for (const property of open) {
        const deviation = property === 'convex' ? region.sample(k, random) : undefined;
        failures[property] ??=
          this.bend(property, at, jacobian, x) ??
          this.fall(
            property,
            x,
            y.map((end, j) => end - x[j]),
            deviation,
          ) ??
          (deviation && this.bendAwayFromDiagonal(x, deviation, at.length));
      }
      for (let more = 1; more < this.segments && open.includes('monotone'); more++) {
        const step = region.sample(k, random).map((end, j) => end - x[j]);
        failures.monotone ??= this.fall('monotone', x, step);
      }
    }
  }

  /** Whether the slopes bear out a failure of the Hessian at a given point, which may lie on or beyond the boundary. */
  confirms(property: Property, { point, direction }: Trial): boolean {
    const inside = point!.map((at, j) => at + 1e-3 * (this.region.center[j] - at));
    return [point!, inside].some((x) =>
      [0.01, -0.01].some((share) => {
        const multiple = share * this.span(x, direction!);
        const step = direction!.map((d) => multiple * d);
        return this.fall(property, x, step, property === 'convex' ? x : undefined);
      }),
    );
  }

  private fall(
    property: Property,
    start: Float64Array,
    step: Float64Array,
    deviation?: Float64Array,
  ): Trial | undefined {
    const point = findFall((x) => this.costs.field(x, deviation), start, step, this.depth);
    return (
      point && {
        holds: false,
        proved: true,
        reason: `${FALLS[property]} along a segment`,
        point,
        direction: step,
        deviation,
      }
    );
  }

  /** Rounding alone can give a slightly negative eigenvalue, as along the flat ray of a norm, so a segment must confirm it. */
  private bend(property: Property, at: AtPoint, jacobian: Jacobian, x: Float64Array): Trial | undefined {
    const steps = Math.min(x.length, 24);
    const found = at.search(property, steps);
    if (!found || this.fallNear(property, x, found.direction!, property === 'convex' ? x : undefined)) return found;
    return new AtPoint(jacobian, x, this.region, BEYOND_ROUNDING).search(property, steps);
  }

  /** The Hessian of L(·, y) at x ≠ y, by differences of its gradient, suggests a direction. A segment must confirm it. */
  private bendAwayFromDiagonal(x: Float64Array, y: Float64Array, length: Float64Array): Trial | undefined {
    const { costs, region } = this;
    const here = costs.field(x, y).vector;
    const hessianTimes = (v: Float64Array, out: Float64Array): void => {
      const step = region.room(x, v, 1e-6 * this.span(x, v));
      out.set(
        costs.field(
          x.map((at, j) => at + step * v[j]),
          y,
        ).vector,
      );
      axpy(-1, here, out);
      for (let j = 0; j < out.length; j++) out[j] /= step;
    };
    const direction = new Form(hessianTimes, length, region.directions).searchNegative(
      Math.min(x.length, this.depth),
      1e-5,
      this.random,
    );
    return direction && this.fallNear('convex', x, direction, y);
  }

  private fallNear(
    property: Property,
    x: Float64Array,
    direction: Float64Array,
    deviation?: Float64Array,
  ): Trial | undefined {
    const step = this.region.room(x, direction, 0.01 * this.span(x, direction));
    return this.fall(
      property,
      x,
      direction.map((d) => step * d),
      deviation,
    );
  }

  /** The multiple of v that changes some coordinate of x by about its own size. */
  private span(x: Float64Array, v: Float64Array): number {
    const { unit } = this.region;
    return v.reduce((least, d, j) => Math.min(least, (Math.abs(x[j]) + 1e-3 * unit[j]) / Math.abs(d)), Infinity);
  }
}
