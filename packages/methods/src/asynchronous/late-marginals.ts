import { positionsOf } from '@kyfan/game';
import { axpy, leastSquares, norm } from '@kyfan/numerics';
import type { Prediction } from '../rounds/prediction';
import type { Reads } from '../rounds/reads';
import type { Workspace } from '../workspace';

/** How many changes between a player's answers are remembered. */
const MEMORY = 8;
/** The ridge of the fit. It bounds the correction by a multiple of the distance, which is all that the proof needs. */
const RIDGE = 0.001;

/** The changes are forgotten when a player's curvature moves by this part, since they then fit no linear model. */
const BENT = 0.1;

/** A player's view of a profile, and its marginal costs there; or the difference of two such. */
interface Sample {
  view: Float64Array;
  marginal: Float64Array;
}

interface History {
  /** The positions in the extended profile of its own coordinates, and then of its reads. */
  positions: Int32Array;
  /** Its latest answer, and the iteration that asked for it. */
  latest?: Sample & { curvature: Float64Array };
  iteration: number;
  /** The newest first. */
  changes: Sample[];
}

/**
 * Carries late marginal costs forward to the present profile. What has moved in a player's view since it was asked is
 * fitted by the changes between its last answers (a multisecant model). For the rest of its own move, the metric stands
 * in for its curvature, so that an absent player's strategy comes to rest and does not drift.
 * None of this is saved: a resumed run hears from every player first.
 */
export class LateMarginals {
  private readonly histories: History[];
  /** The extended profiles that a late answer may still refer to, by iteration. */
  private readonly profiles = new Map<number, Float64Array>();
  private readonly carried: Float64Array;
  /** For each position of the extended profile, the root of its weight. */
  private readonly scale: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly reads: Reads,
  ) {
    this.histories = workspace.game.players.map((player) => ({
      positions: positionsOf([player]),
      iteration: -1,
      changes: [],
    }));
    this.carried = workspace.newProfile();
    this.scale = reads.newExtended();
  }

  /** The marginal costs at the prediction's point. It must see every iteration's prediction. */
  at(
    { point, marginal, scalings, reply: { delays } }: Prediction,
    iteration: number,
    metric: Float64Array,
  ): Float64Array {
    const { workspace, profiles, carried } = this;
    const [x, profile] = [workspace.profile(point), this.reads.newExtended()];
    this.reads.extend(x, profile);
    profiles.set(iteration, profile);
    this.setScale(x, workspace.profile(metric));
    carried.set(marginal);
    let oldest = iteration;
    workspace.game.players.forEach(({ offset, lower }, i) => {
      const [history, asked, end] = [this.histories[i], iteration - (delays?.[i] ?? 0), offset + lower.length];
      if (asked > history.iteration)
        this.learn(history, asked, marginal.slice(offset, end), scalings.curvature.slice(offset, end));
      if (asked < iteration) this.carry(history, profile, carried.subarray(offset, end));
      oldest = Math.min(oldest, asked);
    });
    for (const earlier of profiles.keys()) if (earlier < oldest) profiles.delete(earlier);
    return carried;
  }

  /** An aggregate's change counts as the shortest move that would cause it. */
  private setScale(x: Float64Array, metric: Float64Array): void {
    this.scale.set(metric.map(Math.sqrt));
    for (const { at, sum } of this.reads.aggregates) {
      const reach = sum.gradient(x).reduce((total, slope, p) => total + slope ** 2 / metric[sum.index[p]], 0);
      this.scale[at] = reach > 0 ? 1 / Math.sqrt(reach) : 0;
    }
  }

  private learn(history: History, iteration: number, marginal: Float64Array, curvature: Float64Array): void {
    const { positions, latest, changes } = history;
    const profile = this.profiles.get(iteration)!;
    const view = Float64Array.from(positions, (position) => profile[position]);
    if (latest?.curvature.some((before, j) => Math.abs(curvature[j] - before) > BENT * Math.abs(before))) {
      changes.length = 0;
    } else if (latest?.view.some((value, p) => value !== view[p])) {
      changes.unshift({
        view: view.map((value, p) => value - latest.view[p]),
        marginal: marginal.map((value, j) => value - latest.marginal[j]),
      });
      changes.splice(MEMORY);
    }
    Object.assign(history, { latest: { view, marginal, curvature }, iteration });
  }

  private carry({ positions, latest, changes }: History, profile: Float64Array, marginal: Float64Array): void {
    const { scale } = this;
    /** With room for the rows of the ridge. */
    const scaled = (entry: (p: number) => number): Float64Array => {
      const column = new Float64Array(positions.length + changes.length);
      positions.forEach((position, p) => (column[p] = scale[position] * entry(p)));
      return column;
    };
    const columns = changes.map(({ view }, k) => {
      const column = scaled((p) => view[p]);
      column[positions.length + k] = RIDGE * norm(column);
      return column;
    });
    const rest = scaled((p) => profile[positions[p]] - latest!.view[p]);
    leastSquares(columns, rest).forEach((weight, k) => axpy(-weight, changes[k].marginal, marginal));
    for (let j = 0; j < marginal.length; j++) marginal[j] += scale[positions[j]] * rest[j];
  }
}
