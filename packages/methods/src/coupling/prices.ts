import { diagonalBound } from '@kyfan/numerics';
import type { Workspace } from '../workspace';
import type { Coupling, Prediction, Subproblem } from '../rounds/prediction';
import { distance } from '../metric/norms';
import type { Rounds } from '../rounds/rounds';

const MOST_RAISES = 40;

/**
 * The prices λ are one more player, seated at the coordinator. The Ky Fan function becomes
 * L(x, y) − λ·g(y) + μ·g(x), which is still convex-concave, and the strategy set is a product again.
 */
export class PricesCoupling implements Coupling {
  readonly priced = true;
  private readonly rho: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly rounds: Rounds,
  ) {
    this.rho = workspace.newPoint();
  }

  /** Players do not know where a shared constraint steepens or is undefined, so ρ is raised until they keep out of there. */
  async predict(prediction: Prediction, subproblem: Subproblem): Promise<void> {
    for (let raises = 0; raises <= MOST_RAISES; raises++) {
      if (await this.predictWith(prediction, subproblem, 4 ** raises)) return;
    }
  }

  /** False if the constraints bend more on the way to y⁺ than ρ makes up for. */
  private async predictWith(prediction: Prediction, subproblem: Subproblem, factor: number): Promise<boolean> {
    const { workspace, rho } = this;
    const { point, yPlus, gx, gy, normal, excess, asked } = prediction;
    const n = workspace.dimension;
    rho.set(subproblem.rho);
    for (let j = 0; factor > 1 && j < n; j++) rho[j] *= factor;
    addConstraintCurvature(workspace, point, rho);
    asked.rho.set(workspace.profile(rho));
    if (subproblem.tilt) asked.tilt.set(subproblem.tilt);
    else asked.tilt.fill(0);
    workspace.addPrices(point, point, asked.tilt);

    const tilt = subproblem.tilt || workspace.shared.length ? asked.tilt : undefined;
    const reply = await this.rounds.predict(workspace.profile(point), {
      rho: asked.rho,
      tilt,
      probe: subproblem.probe,
      quorum: subproblem.quorum,
    });
    prediction.take(reply);

    yPlus.set(reply.prediction);
    for (let j = 0; j < n; j++) {
      gx[j] = reply.marginal[j] + reply.cross[j];
      gy[j] = reply.marginal[j] + asked.tilt[j];
      normal[j] = reply.subgradient[j] + asked.tilt[j];
    }
    workspace.shared.forEach(({ g }, k) => {
      excess[k] = g.value(point);
      yPlus[n + k] = workspace.allowed(k, point[n + k] + excess[k] / rho[n + k]);
      gx[n + k] = -g.value(yPlus);
      gy[n + k] = normal[n + k] = -excess[k];
    });
    workspace.addPrices(point, yPlus, gx);
    const bend = constraintBend(workspace, point, point, yPlus);
    prediction.split(rho, reply.bend - bend);
    const isCovered = bend <= 0 || bend <= 0.75 * distance(workspace.profile(point), yPlus, rho) ** 2;
    // A late y⁺ is for another point, and asking again would not bring it sooner.
    if (reply.delays) return true;
    return isCovered && workspace.prices(gx).every(Number.isFinite);
  }

  project(point: Float64Array, metric: Float64Array, near?: Float64Array): void {
    const { workspace } = this;
    workspace.project(workspace.product, point, metric, near);
    for (let j = workspace.dimension; j < workspace.extent; j++)
      point[j] = workspace.allowed(j - workspace.dimension, point[j]);
  }

  projectTangent(point: Float64Array, direction: Float64Array, out: Float64Array, metric: Float64Array): void {
    const { workspace } = this;
    workspace.projectTangent(workspace.product, point, direction, out, metric);
    for (let j = workspace.dimension; j < workspace.extent; j++) {
      out[j] = point[j] > 0 ? direction[j] : workspace.allowed(j - workspace.dimension, direction[j]);
    }
  }
}

/**
 * Players see a nonlinear λ·g through its gradient, since it need not split by player. A diagonal bound on its
 * Hessian, added to ρ, makes up for the rest.
 */
function addConstraintCurvature(workspace: Workspace, point: Float64Array, rho: Float64Array): void {
  workspace.shared.forEach(({ g }, k) => {
    const price = point[workspace.dimension + k];
    if (g.linear || price === 0) return;
    diagonalBound(g.hessian(point)).forEach((bound, p) => (rho[g.index[p]] += price * bound));
  });
}

/** λ·[g(to) − g(from) − ∇g(from)·(to − from)], by the trapezoid rule once the values would cancel. */
export function constraintBend(
  workspace: Workspace,
  priced: Float64Array,
  from: Float64Array,
  to: Float64Array,
): number {
  let bend = 0;
  workspace.shared.forEach(({ g }, k) => {
    const price = priced[workspace.dimension + k];
    if (g.linear || price === 0) return;
    const along = (at: Float64Array): number =>
      g.gradient(at).reduce((sum, slope, p) => sum + slope * (to[g.index[p]] - from[g.index[p]]), 0);
    const slope = along(from);
    const direct = g.value(to) - g.value(from) - slope;
    bend += price * (direct > 1e-3 * Math.abs(slope) ? Math.min(direct, along(to) - slope) : (along(to) - slope) / 2);
  });
  return bend;
}
