import type { Deviations } from './deviations';

const STEPS = 40;

/** One strategy along a coordinate. The values are payoffs or costs, whichever the game states. */
export interface CurvePoint {
  choice: number;
  value: number;
  /** With the change in the use of the shared constraints paid for at their prices. */
  priced: number;
}

export interface Curve {
  coordinate: number;
  /** In ascending order of `choice`. */
  points: CurvePoint[];
  here: CurvePoint;
}

/** What the player gets as it moves coordinate j, and its other coordinates as little as its constraints allow. */
export function curveOf(deviations: Deviations, tilt: Float64Array, j: number): Curve {
  const { x, seat } = deviations;
  const { lower, upper, maximizes } = seat.player;
  const sign = maximizes ? -1 : 1;
  const pointAt = (u: Float64Array): CurvePoint => {
    const cost = deviations.costAt(u);
    return {
      choice: u[j],
      value: sign * cost,
      priced: sign * u.reduce((sum, value, k) => sum + tilt[k] * (value - x[k]), cost),
    };
  };
  const width = upper[j] - lower[j];
  const reach = Math.max(1.25 * Math.abs(x[j]), width < Infinity ? width / 4 : 1);
  const [from, to] =
    width <= 3 * reach ? [lower[j], upper[j]] : [Math.max(lower[j], x[j] - reach), Math.min(upper[j], x[j] + reach)];
  const here = pointAt(x);
  const points = Array.from({ length: 2 * STEPS + 1 }, (_, k) =>
    deviations.nearest(x.with(j, from + ((to - from) * k) / (2 * STEPS))),
  )
    .filter((u) => deviations.isAllowed(u))
    .map(pointAt);
  return {
    coordinate: j,
    here,
    points: [...points, here].filter(({ priced }) => Number.isFinite(priced)).sort((a, b) => a.choice - b.choice),
  };
}
