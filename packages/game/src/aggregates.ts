import { evaluatorAt } from './functions';
import type { ProfileFunction, PublicGame } from './model';

function valueAt({ constant, index, coefficient, terms }: ProfileFunction, x: Float64Array): number {
  let sum = constant;
  for (let k = 0; k < index.length; k++) sum += coefficient[k] * x[index[k]];
  for (const term of terms) sum += evaluatorAt(term, x).value();
  return sum;
}

/** The entries of each named aggregate at the profile x, in the order of `game.named.list`. */
export function namedAggregatesAt({ dimension, aggregates, named }: PublicGame, x: Float64Array): number[][] {
  if (!named?.list.length) return [];
  const sums = [...aggregates.map(({ sum }) => sum), ...named.sums];
  const extended = new Float64Array(dimension + sums.length);
  extended.set(x.subarray(0, dimension));
  sums.forEach((sum, k) => (extended[dimension + k] = valueAt(sum, extended)));
  return named.list.map(({ entries }) => entries.map((entry) => valueAt(entry, extended)));
}
