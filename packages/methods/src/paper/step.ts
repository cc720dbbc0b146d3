import type { Workspace } from '../workspace';
import type { Coupling, Prediction } from '../rounds/prediction';
import { blend, length } from '../metric/norms';

/** One of the two directions of improvement, with what the step size needs to know of it. */
export interface Direction {
  d: Float64Array;
  /** ‖d‖². */
  square: number;
  /** L(x, y⁺) for d_x, and −L(x⁺, x) for d_y. At a kink it is lowered by the subgradient's slack. */
  depth: number;
}

export interface Directions {
  x: Direction;
  y: Direction;
}

/** A subgradient of L, and the value of L that goes with it. */
export interface Cut {
  gradient: Float64Array;
  depth: number;
}

/** The steps that both algorithms share, from "Find directions of improvement" to "Make a compromise". */
export class Stepper {
  /** x⁺⁺, y⁺⁺, their compromise and τ, of the last step. A y⁺⁺ without weight stays at x. */
  readonly stepX: Float64Array;
  readonly stepY: Float64Array;
  readonly compromise: Float64Array;
  tau = 0;
  private readonly d: [Float64Array, Float64Array];
  private readonly steepest: Float64Array;

  constructor(
    workspace: Workspace,
    private readonly coupling: Coupling,
  ) {
    this.stepX = workspace.newPoint();
    this.stepY = workspace.newPoint();
    this.compromise = workspace.newPoint();
    this.steepest = workspace.newPoint();
    this.d = [workspace.newPoint(), workspace.newPoint()];
  }

  /** d = P[−g], onto the true tangent cone: with any larger one the steps die at a boundary equilibrium. */
  tangentDirections(point: Float64Array, xCut: Cut, yCut: Cut, metric: Float64Array): Directions {
    const [x, y] = [xCut, yCut].map(({ gradient, depth }, side) => {
      const d = this.d[side];
      for (let j = 0; j < d.length; j++) this.steepest[j] = -gradient[j] / metric[j];
      this.coupling.projectTangent(point, this.steepest, d, metric);
      return { d, square: length(d, metric) ** 2, depth };
    });
    return { x, y };
  }

  /**
   * For points that hover off a face, where the tangent cone is the whole space. d = −g, and the step size counts
   * only the part of g that the normal at y⁺ leaves. Lemma 2 holds with the lift taken off both depths.
   */
  faceDirections(prediction: Prediction, metric: Float64Array): Directions {
    const { gx, gy, normal, bend, lift, reply } = prediction;
    const [x, y] = [gx, gy].map((gradient, side) => {
      const d = this.d[side];
      let square = 0;
      for (let j = 0; j < d.length; j++) {
        d[j] = -gradient[j] / metric[j];
        square += ((gradient[j] + normal[j]) * (gradient[j] + normal[j])) / metric[j];
      }
      return { d, square, depth: side === 0 ? bend : -lift - reply.slack };
    });
    return { x, y };
  }

  /**
   * Calculates the step size, makes the two steps, and returns their compromise. `weight` is that of x⁺⁺, and `near` lies
   * on the face where the steps are likely to end.
   */
  step(
    point: Float64Array,
    directions: Directions,
    gamma: number,
    weight: number,
    metric: Float64Array,
    near = point,
  ): Float64Array {
    const share = usableWeight(directions, weight);
    this.tau = stepSize(gamma, directions, share);
    this.move(point, directions.x.d, metric, near, this.stepX);
    if (share === 1) this.stepY.set(point);
    else this.move(point, directions.y.d, metric, near, this.stepY);
    blend(this.stepY, this.stepX, share, this.compromise);
    return this.compromise;
  }

  /** P[x + τd]. */
  private move(
    point: Float64Array,
    d: Float64Array,
    metric: Float64Array,
    near: Float64Array,
    out: Float64Array,
  ): void {
    for (let j = 0; j < out.length; j++) out[j] = point[j] + this.tau * d[j];
    this.coupling.project(out, metric, near);
  }
}

/** A side whose slack would eat half of the other's depth sits this iteration out, as varying weights allow. */
function usableWeight({ x, y }: Directions, weight: number): number {
  const [ofX, ofY] = [weight * x.depth, (1 - weight) * y.depth];
  if (ofY < -Math.abs(ofX) / 2) return 1;
  return ofX < -Math.abs(ofY) / 2 ? 0 : weight;
}

/** τ = γ[L(x, y⁺) − L(x⁺, x)]/‖d‖² at equal weights. Otherwise each side counts by its weight, as Lemma 2 needs. */
function stepSize(gamma: number, { x, y }: Directions, weight: number): number {
  const square = weight * x.square + (1 - weight) * y.square;
  return square === 0 ? 0 : (gamma * Math.max(0, weight * x.depth + (1 - weight) * y.depth)) / square;
}
