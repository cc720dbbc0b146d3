import { constraintName, InputError, ownValue, recalled, type PublicGame, type Start } from '@kyfan/game';
import { EmptySet, maxNorm, seededRandom, SolverFailure } from '@kyfan/numerics';
import { Workspace } from './workspace';
import { blend } from './metric/norms';

const MOST_NAMED = 12;
/** A new entry keeps at least this part of its weight. */
const LIGHTEST = 1e-6;

/** Refuses a game whose constraints no profile can meet, and names those in conflict. */
export function checkFeasible(game: PublicGame): void {
  startingPoint(new Workspace(game));
}

/** A point of X: the earlier result's if there is one, else the game's `start`, else a little inside the bounds. */
export function startingPoint(workspace: Workspace, earlier?: Start): Float64Array {
  const point = workspace.newPoint();
  for (let j = 0; j < workspace.dimension; j++) point[j] = inside(workspace, j, 0, 1);
  // A given value may be all but 0 by chance, and weights of such different sizes would make a large projection crawl.
  const metric = relativeMetric(workspace, point);
  for (const { offset, start } of workspace.game.players) {
    start.forEach((value, j) => Number.isNaN(value) || (point[offset + j] = value));
  }
  if (earlier) recall(workspace, earlier, point, metric);
  const wished = point.slice();
  makeFeasible(workspace, point, metric);
  // Costs may be singular on the constraints too, so a start that had to move goes on a little way inside.
  const first = point.slice();
  blend(wished, first, 1.25, point);
  makeFeasible(workspace, point, metric, first);
  return point;
}

/** Another start, for when a cost is undefined at the first: scattered more widely with each attempt. */
export function otherStart(workspace: Workspace, attempt: number): Float64Array {
  const random = seededRandom(attempt);
  const decades = Math.floor(attempt / 4);
  const radius = 10 ** ((attempt % 2 ? 1 : -1) * Math.max(decades, 4 * (decades - 2)));
  const [point, sample] = [workspace.newPoint(), workspace.newPoint()];
  // The mean of a few projections lies inside X where one alone would lie on its boundary.
  const samples = workspace.feasible === workspace.product ? 1 : 4;
  for (let s = 0; s < samples; s++) {
    for (let j = 0; j < workspace.dimension; j++) {
      const target = radius * (attempt % 4 < 2 ? 2 * random.uniform() : random.normal());
      sample[j] = inside(workspace, j, target, radius * random.uniform());
    }
    makeFeasible(workspace, sample);
    sample.forEach((value, j) => (point[j] += value / samples));
  }
  makeFeasible(workspace, point);
  return point;
}

/** The value nearest to `target` that keeps a margin from the bounds, where costs may be singular. */
function inside({ lower, upper }: Workspace, j: number, target: number, margin: number): number {
  const inset = (bound: number): number => Math.min((upper[j] - lower[j]) / 2, Math.max(margin, Math.abs(bound) / 8));
  if (lower[j] > -Infinity) target = Math.max(target, lower[j] + inset(lower[j]));
  return upper[j] < Infinity ? Math.min(target, upper[j] - inset(upper[j])) : target;
}

/** Weighs each coordinate's move against its own size. A value near 0 that is far from its bounds does not show that size. */
function relativeMetric(workspace: Workspace, point: Float64Array): Float64Array {
  const { lower, upper } = workspace;
  return workspace.profile(point).map((value, j) => {
    const room = Math.min(value - lower[j], upper[j] - value);
    const size = value !== 0 && room < Infinity ? Math.max(Math.abs(value), Math.min(room, 1)) : value;
    return 1 / (size * size || 1);
  });
}

function makeFeasible(
  workspace: Workspace,
  point: Float64Array,
  metric = relativeMetric(workspace, point),
  near?: Float64Array,
): void {
  const x = workspace.profile(point);
  try {
    // Where the players' own constraints are enough, a large game is spared the set-up of one more projection.
    const own = workspace.newProfile();
    workspace.product.project(x, own, { metric, near });
    if (workspace.shared.every(({ g, equality }) => !equality && g.value(own) <= 0)) x.set(own);
    else workspace.feasible.project(x, x, { metric, near, anyPoint: true });
  } catch (fault) {
    if (fault instanceof SolverFailure) throw new InputError(`no feasible point was found. ${fault.message}`);
    if (!(fault instanceof EmptySet)) throw fault;
    const all = [...workspace.game.players.flatMap(({ constraints }) => constraints), ...workspace.game.shared];
    // The shared constraints stand last, and say most about a conflict that runs through many players.
    // An own constraint has no labels, even if a shared one has its name.
    const names = fault.restrictions
      .slice(-MOST_NAMED)
      .map((k) => constraintName(k < workspace.own.length ? {} : workspace.game, all[k]));
    if (fault.restrictions.length > MOST_NAMED) names.push(`${fault.restrictions.length - MOST_NAMED} more`);
    const conflict = names.length === 1 ? `${names[0]} cannot hold` : `${names.join(' and ')} cannot hold together`;
    throw new InputError(`the feasible set is empty: within the variables' bounds, ${conflict}`);
  }
}

/**
 * Takes from an earlier result whatever has the same name here, and the same labels or size. A new entry gets to move as
 * far as the others of its variable reach, so that the steps of a longer horizon follow the earlier plan.
 */
function recall(workspace: Workspace, earlier: Start, point: Float64Array, metric: Float64Array): void {
  const { players, shared, sharedIndices = [] } = workspace.game;
  const byName = new Map(earlier.players.map((player) => [player.name, player]));
  let found = false;
  for (const player of players) {
    const { strategy, indices } = byName.get(player.name) ?? {};
    let j = player.offset;
    for (const variable of player.variables) {
      const values = recalled(variable, strategy, indices);
      const known = values.filter(Number.isFinite);
      const weight = 1 / maxNorm(known) ** 2;
      for (const value of values) {
        if (Number.isFinite(value)) point[j] = value;
        else metric[j] = Math.min(metric[j], Math.max(weight, LIGHTEST * metric[j]));
        j++;
      }
      found ||= known.length > 0;
    }
  }
  if (!found) throw new InputError('the result to start from has no player and variable in common with this game');
  const prices = new Map(
    sharedIndices.map(({ name, indices }) => [
      name,
      recalled({ name, indices, size: indices[0].labels.length }, earlier.prices, earlier.indices?.prices),
    ]),
  );
  shared.forEach(({ name, row = 0 }, k) => {
    const known = prices.get(name) ?? ownValue(earlier.prices, name) ?? 0;
    point[workspace.dimension + k] = workspace.allowed(k, (typeof known === 'number' ? [known] : known)[row] || 0);
  });
}
