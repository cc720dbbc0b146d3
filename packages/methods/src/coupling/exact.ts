import type { Workspace } from '../workspace';
import { fixedPoint, type InnerMap } from './fixed-point';
import type { Coupling, Prediction, Subproblem } from '../rounds/prediction';
import { distance, length } from '../metric/norms';
import type { Rounds } from '../rounds/rounds';

/**
 * The paper to the letter: (3.1) is solved over X, and every iterate is feasible.
 *
 * The inner rounds are Douglas–Rachford splitting. The coordinator names a feasible z and a price t for each
 * coordinate; the players answer u = argmin f + ρ/2‖u − x‖² + t·u + σ/2‖u − z‖²; and s = z + t/σ moves by u − z, until
 * the players' separate answers are z.
 */
export class ExactCoupling implements Coupling {
  readonly priced = false;
  private readonly sigma: Float64Array;
  private readonly multipliers: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly rounds: Rounds,
  ) {
    this.sigma = workspace.newProfile();
    this.multipliers = new Float64Array(workspace.own.length + workspace.shared.length);
  }

  async predict(prediction: Prediction, { rho, tilt, probe }: Subproblem): Promise<void> {
    const { workspace, sigma, multipliers } = this;
    const { point, yPlus, gx, gy, normal, excess, asked } = prediction;
    const [x, z] = [workspace.profile(point), workspace.profile(yPlus)];
    const start = workspace.newProfile();
    workspace.addPrices(point, point, start);
    for (let j = 0; j < x.length; j++) {
      sigma[j] = rho[j] + Math.max(0, prediction.scalings.curvature[j]);
      asked.rho[j] = rho[j] + sigma[j];
      start[j] = x[j] + start[j] / sigma[j];
    }
    multipliers.fill(0).set(workspace.prices(point), workspace.own.length);

    const round: InnerMap = async (s, move) => {
      workspace.feasible.project(s, z, { metric: sigma, multipliers });
      for (let j = 0; j < x.length; j++) asked.tilt[j] = (tilt?.[j] ?? 0) + sigma[j] * (s[j] - z[j] + (x[j] - z[j]));
      prediction.take(await this.rounds.predict(x, { ...asked, probe: prediction.probed ? undefined : probe }));
      for (let j = 0; j < x.length; j++) move[j] = prediction.reply.prediction[j] - z[j];
      return { error: length(move, sigma), distance: distance(z, x, sigma), size: length(s, sigma) + length(x, sigma) };
    };
    await fixedPoint(round, start, sigma.map(Math.sqrt));

    const { reply } = prediction;
    for (let j = 0; j < x.length; j++) {
      gx[j] = reply.marginal[j] + reply.cross[j];
      gy[j] = reply.marginal[j];
      normal[j] = reply.subgradient[j] + (tilt?.[j] ?? 0);
    }
    workspace.shared.forEach(({ g }, k) => {
      excess[k] = g.value(point);
      point[x.length + k] = yPlus[x.length + k] = multipliers[workspace.own.length + k];
      normal[x.length + k] = 0;
    });
    prediction.split(rho, reply.bend);
  }

  project(point: Float64Array, metric: Float64Array, near?: Float64Array): void {
    this.workspace.project(this.workspace.feasible, point, metric, near);
  }

  projectTangent(point: Float64Array, direction: Float64Array, out: Float64Array, metric: Float64Array): void {
    const { workspace } = this;
    workspace.projectTangent(workspace.feasible, point, direction, out, metric);
    workspace.prices(out).fill(0);
  }
}
