import { InputError, type PublicGame, type Result } from '@kyfan/game';
import { EmptySet, seededRandom } from '@kyfan/numerics';
import { Arena } from './arena';
import { blend } from './metric';

/** Refuses a game whose constraints no profile can meet, and names those in conflict. */
export function checkFeasible(game: PublicGame): void {
  startingPoint(new Arena(game));
}

/** A point of X: the earlier result's if there is one, else the game's `start`, else a little inside the bounds. */
export function startingPoint(arena: Arena, earlier?: Pick<Result, 'players' | 'prices'>): Float64Array {
  const point = arena.newPoint();
  for (let j = 0; j < arena.dimension; j++) point[j] = inside(arena, j, 0, 1);
  for (const { offset, start } of arena.game.players) {
    start.forEach((value, j) => Number.isNaN(value) || (point[offset + j] = value));
  }
  if (earlier) recall(arena, earlier, point);
  const wished = point.slice();
  makeFeasible(arena, point);
  // Costs may be singular on the constraints too, so a start that had to move goes on a little way inside.
  blend(wished, point, 1.25, point);
  makeFeasible(arena, point);
  return point;
}

/** Another start, for when a cost is undefined at the first: scattered more widely with each attempt. */
export function otherStart(arena: Arena, attempt: number): Float64Array {
  const random = seededRandom(attempt);
  const decades = Math.floor(attempt / 4);
  const radius = 10 ** ((attempt % 2 ? 1 : -1) * Math.max(decades, 4 * (decades - 2)));
  const [point, sample] = [arena.newPoint(), arena.newPoint()];
  // The mean of a few projections lies inside X where one alone would lie on its boundary.
  const samples = arena.feasible === arena.product ? 1 : 4;
  for (let s = 0; s < samples; s++) {
    for (let j = 0; j < arena.dimension; j++) {
      const target = radius * (attempt % 4 < 2 ? 2 * random.uniform() : random.normal());
      sample[j] = inside(arena, j, target, radius * random.uniform());
    }
    makeFeasible(arena, sample);
    sample.forEach((value, j) => (point[j] += value / samples));
  }
  makeFeasible(arena, point);
  return point;
}

/** The value nearest to `target` that keeps a margin from the bounds, where costs may be singular. */
function inside({ lower, upper }: Arena, j: number, target: number, margin: number): number {
  const inset = (bound: number): number => Math.min((upper[j] - lower[j]) / 2, Math.max(margin, Math.abs(bound) / 8));
  if (lower[j] > -Infinity) target = Math.max(target, lower[j] + inset(lower[j]));
  return upper[j] < Infinity ? Math.min(target, upper[j] - inset(upper[j])) : target;
}

function makeFeasible(arena: Arena, point: Float64Array): void {
  const x = arena.profile(point);
  try {
    arena.feasible.project(x, x, { metric: x.map((value) => 1 / (value * value || 1)) });
  } catch (fault) {
    if (!(fault instanceof EmptySet)) throw fault;
    const all = [...arena.game.players.flatMap(({ constraints }) => constraints), ...arena.game.shared];
    const names = fault.restrictions.map((k) => all[k].name + (all[k].row === undefined ? '' : `[${all[k].row + 1}]`));
    const conflict = names.length === 1 ? `${names[0]} cannot hold` : `${names.join(' and ')} cannot hold together`;
    throw new InputError(`the feasible set is empty: within the variables' bounds, ${conflict}`);
  }
}

/** Takes from an earlier result whatever has the same name and size here. */
function recall(arena: Arena, earlier: Pick<Result, 'players' | 'prices'>, point: Float64Array): void {
  const numbers = (record: Record<string, number | number[]> | undefined, name: string): number[] =>
    record && Object.hasOwn(record, name) ? [record[name]].flat() : [];
  const strategies = new Map(earlier.players.map(({ name, strategy }) => [name, strategy]));
  let found = false;
  for (const player of arena.game.players) {
    let at = player.offset;
    for (const { name, size } of player.variables) {
      const values = numbers(strategies.get(player.name), name);
      if (values.length === size && values.every(Number.isFinite)) {
        point.set(values, at);
        found = true;
      }
      at += size;
    }
  }
  if (!found) throw new InputError('the result to start from has no player and variable in common with this game');
  arena.game.shared.forEach(({ name, row }, k) => {
    point[arena.dimension + k] = arena.allowed(k, numbers(earlier.prices, name)[row ?? 0] || 0);
  });
}
