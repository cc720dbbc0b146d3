import type { Arena } from './arena';
import { fixedPoint, type InnerMap } from './fixed-point';
import type { Coupling, Forecast, Subproblem } from './forecast';
import { distance, length } from './metric';
import type { Rounds } from './rounds';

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
    private readonly arena: Arena,
    private readonly rounds: Rounds,
  ) {
    this.sigma = arena.newProfile();
    this.multipliers = new Float64Array(arena.ownRestrictions + arena.shared.length);
  }

  async predict(forecast: Forecast, { rho, tilt, probe }: Subproblem): Promise<void> {
    const { arena, sigma, multipliers } = this;
    const { point, prediction, gx, gy, normal, excess, asked } = forecast;
    const [x, z] = [arena.profile(point), arena.profile(prediction)];
    const start = arena.newProfile();
    arena.addPrices(point, point, start);
    for (let j = 0; j < x.length; j++) {
      sigma[j] = rho[j] + Math.max(0, forecast.scalings.curvature[j]);
      asked.rho[j] = rho[j] + sigma[j];
      start[j] = x[j] + start[j] / sigma[j];
    }
    multipliers.fill(0).set(arena.prices(point), arena.ownRestrictions);

    const round: InnerMap = async (s, move) => {
      arena.feasible.project(s, z, { metric: sigma, multipliers });
      for (let j = 0; j < x.length; j++) asked.tilt[j] = (tilt?.[j] ?? 0) + sigma[j] * (s[j] - z[j] + (x[j] - z[j]));
      forecast.take(await this.rounds.predict(x, { ...asked, probe: forecast.probed ? undefined : probe }));
      for (let j = 0; j < x.length; j++) move[j] = forecast.reply.prediction[j] - z[j];
      return { error: length(move, sigma), distance: distance(z, x, sigma), size: length(s, sigma) + length(x, sigma) };
    };
    await fixedPoint(round, start, sigma.map(Math.sqrt));

    const { reply } = forecast;
    for (let j = 0; j < x.length; j++) {
      gx[j] = reply.marginal[j] + reply.cross[j];
      gy[j] = reply.marginal[j];
      normal[j] = reply.subgradient[j] + (tilt?.[j] ?? 0);
    }
    arena.shared.forEach(({ g }, k) => {
      excess[k] = g.value(point);
      point[x.length + k] = prediction[x.length + k] = multipliers[arena.ownRestrictions + k];
      normal[x.length + k] = 0;
    });
    forecast.split(rho, reply.bend);
  }

  project(point: Float64Array, metric: Float64Array): void {
    this.arena.project(this.arena.feasible, point, metric);
  }

  projectTangent(point: Float64Array, direction: Float64Array, out: Float64Array, metric: Float64Array): void {
    const { arena } = this;
    arena.projectTangent(arena.feasible, point, direction, out, metric);
    arena.prices(out).fill(0);
  }
}
