import type { Quorum } from '@kyfan/game';
import { norm } from '@kyfan/numerics';
import type { Workspace } from '../workspace';
import type { Probe, Reply, Scalings } from './rounds';

/** What the predictions of (3.1) tell about a point w. Under `prices`, L is the priced game's Ky Fan function. */
export class Prediction {
  /** w. Under `exact`, its prices are those that the inner rounds found. */
  readonly point: Float64Array;
  /** y⁺, with the predicted prices. */
  readonly yPlus: Float64Array;
  /** ∂ₓL(w, y⁺). */
  readonly gx: Float64Array;
  /** −∂ᵧL(w, w): the marginal costs, prices included. */
  readonly gy: Float64Array;
  /** The normal to the strategy set at y⁺ that the optimality condition of (3.1) names. */
  readonly normal: Float64Array;
  /** L(w, y⁺) = `bend` + `lift`, where `lift` = normal·(y⁺ − w) is what lying off the face of y⁺ costs. */
  bend = 0;
  lift = 0;
  /** g(x). */
  readonly excess: Float64Array;
  /** M(x), and how far it is from a true subgradient: see `PredictAnswer.slack`. */
  readonly marginal: Float64Array;
  slack = 0;
  /** ‖Oᵀ(x − y⁺)‖. */
  interaction = 0;
  /** What the players were last asked, and what they replied. The reply holds only until the next round. */
  readonly asked: { rho: Float64Array; tilt: Float64Array };
  reply!: Reply;
  /** As last measured; `probed` if that was at this point. */
  readonly scalings: Scalings;
  probed = false;
  /** Whether any curvature has changed since the first probe, so that the game is not linear-quadratic. */
  curved = false;
  /** A price taker's curvature says nothing of the price that it takes, so such a game counts as curved. */
  private readonly hasTakers: boolean;

  constructor(workspace: Workspace) {
    this.hasTakers = workspace.game.players.some(({ taken }) => taken?.length);
    this.point = workspace.newPoint();
    this.yPlus = workspace.newPoint();
    this.gx = workspace.newPoint();
    this.gy = workspace.newPoint();
    this.normal = workspace.newPoint();
    this.excess = new Float64Array(workspace.shared.length);
    this.asked = { rho: workspace.newProfile(), tilt: workspace.newProfile() };
    this.marginal = workspace.newProfile();
    this.scalings = {
      curvature: workspace.newProfile(),
      magnitude: workspace.newProfile(),
      coupling: workspace.newProfile(),
    };
  }

  /** L(w, y⁺). */
  get regret(): number {
    return this.bend + this.lift;
  }

  /** The change in coordinate j's marginal cost from y⁺ to x that its own curvature does not explain. */
  pull(j: number): number {
    const move = this.point[j] - this.yPlus[j];
    return this.marginal[j] - this.reply.subgradient[j] - this.scalings.curvature[j] * move;
  }

  /** Starts from scalings that were measured elsewhere. */
  assume(scalings: Scalings, curved: boolean): void {
    copyScalings(scalings, this.scalings);
    this.probed = false;
    this.curved = curved;
  }

  take(reply: Reply): void {
    this.reply = reply;
    this.marginal.set(reply.marginal);
    this.slack = reply.slack;
    this.interaction = norm(reply.cross);
    if (!reply.scalings) return;
    const before = this.scalings.curvature;
    this.curved ||=
      this.hasTakers || reply.scalings.curvature.some((now, j) => Math.abs(now - before[j]) > 1e-3 * Math.abs(now));
    copyScalings(reply.scalings, this.scalings);
    this.probed = true;
  }

  /**
   * Works out `normal`, `bend` and `lift` from the slope at y⁺ of what (3.1) minimizes, which `normal` must hold on
   * entry. No two costs are subtracted: L is of order ‖w − y⁺‖², and rounding would swamp it.
   */
  split(rho: Float64Array, bend: number): void {
    const { point, yPlus, normal } = this;
    for (let j = 0; j < point.length; j++) {
      const e = point[j] - yPlus[j];
      normal[j] = rho[j] * e - normal[j];
      bend += rho[j] * e * e;
    }
    this.bend = bend;
    this.lift = Math.max(0, rise(normal, point, yPlus));
  }
}

export function copyScalings(from: Scalings, to: Scalings): void {
  to.curvature.set(from.curvature);
  to.magnitude.set(from.magnitude);
  to.coupling.set(from.coupling);
}

/** slope·(to − from), less what rounding in the two points could account for. */
export function rise(slope: Float64Array, from: Float64Array, to: Float64Array): number {
  let sum = 0;
  let noise = 0;
  for (let j = 0; j < slope.length; j++) {
    if (from[j] === to[j]) continue;
    sum += slope[j] * (to[j] - from[j]);
    noise += Math.abs(slope[j]) * (Math.abs(to[j]) + Math.abs(from[j]));
  }
  return Math.sign(sum) * Math.max(0, Math.abs(sum) - 16 * Number.EPSILON * noise);
}

export interface Subproblem {
  /** The regularization of each entry of the point. */
  rho: Float64Array;
  /** A linear term added to the players' costs. */
  tilt?: Float64Array;
  probe?: Probe;
  /** The round need not wait for every player. */
  quorum?: Quorum;
}

/** A way to keep (3.1) decomposed under shared constraints. */
export interface Coupling {
  /** Whether the prices are a player, whom the steps move. */
  readonly priced: boolean;
  /** Solves (3.1) at `prediction.point`, and fills in the rest of the prediction. */
  predict(prediction: Prediction, subproblem: Subproblem): Promise<void>;
  /** Projects a point in place. The result is first sought on the face of `near`. */
  project(point: Float64Array, metric: Float64Array, near?: Float64Array): void;
  projectTangent(point: Float64Array, direction: Float64Array, out: Float64Array, metric: Float64Array): void;
}
