import { seededRandom } from '@kyfan/numerics';
import type { Deviations } from './deviations';

const SEGMENTS = 120;

/**
 * Why the room should not be given this cost, if there is a plain reason: it has no value here, or along some segment
 * it rises above its chord. Passing proves nothing. The certificate of each solve has the last word.
 */
export function objectionTo(deviations: Deviations): string | undefined {
  const { x, seat } = deviations;
  const { lower, upper, maximizes } = seat.player;
  const random = seededRandom(1);
  const sample = (radius: number): Float64Array =>
    deviations.nearest(
      x.map((value, j) => {
        const reach = radius * (Math.abs(value) || Math.min(1, upper[j] - lower[j]));
        const [from, to] = [Math.max(lower[j], value - reach), Math.min(upper[j], value + reach)];
        return from + (to - from) * random.uniform();
      }),
    );
  let isDefined = false;
  for (let k = 0; k < SEGMENTS; k++) {
    const radius = 10 ** (4 * random.uniform() - 1);
    const [a, b] = [sample(radius), sample(radius)];
    const [atA, atB, between] = [a, b, a.map((value, j) => (value + b[j]) / 2)].map((u) => deviations.costAt(u));
    isDefined ||= Number.isFinite(between);
    if (between - (atA + atB) / 2 > 1e-9 * (Math.abs(atA) + Math.abs(atB) + Math.abs(between))) {
      return maximizes
        ? 'This payoff is not concave in your own choice: somewhere it curves upward, so there may be no equilibrium.'
        : 'This cost is not convex in your own choice: somewhere it curves downward, so there may be no equilibrium.';
    }
  }
  return isDefined
    ? undefined
    : 'This formula has no value near your strategy, as when it takes the log of a negative number.';
}
