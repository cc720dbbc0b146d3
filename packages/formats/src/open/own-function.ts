import { didYouMean } from '@kyfan/formula';
import { InputError, smoothFunction, type FunctionCost, type PublicPlayer, type SeatNames } from '@kyfan/game';
import { byName } from '../game/costs/by-name';
import type { FunctionCostSpec, ValueFunction } from '../game/spec';
import { quoted } from '../text/excerpt';

/** An owner's function of the seat's names, as a function of its slots, times `sign`. */
export function ownFunction(player: PublicPlayer, seat: SeatNames, spec: FunctionCostSpec, sign: number): FunctionCost {
  const names = new Map(
    seat.names.map(({ name, keys, entries }) => [
      name,
      { isVector: Boolean(keys), entries: entries.map(smoothFunction) },
    ]),
  );
  const shares = seat.shares.map(({ input, sum }) => ({ input, sum: smoothFunction(sum) }));
  const slots = new Float64Array(player.lower.length + player.reads.length);
  /** The names that the function has used, and that a gradient must therefore have. */
  const used = new Set<string>();
  const fault = (reason: string): InputError => new InputError(`the cost of ${quoted(player.name)} ${reason}`);

  const known = (name: string): NonNullable<ReturnType<typeof names.get>> => {
    if (names.has(name)) return names.get(name)!;
    throw fault(`uses ${quoted(name)}, which its seat does not read${didYouMean(name, names.keys())}`);
  };
  const view = <T>(get: (name: string) => T): Record<string, T> =>
    byName((name) => (used.add(name), get(name)), player.variables[0], fault);
  const vectors = view((name) => known(name).entries.map((entry) => entry.value(slots)));
  const numbers = view((name) => {
    if (known(name).isVector)
      throw fault(`uses the vector ${quoted(name)} as a number; vectors are in the second argument`);
    return known(name).entries[0].value(slots);
  });
  const call = <T>(code: ValueFunction<T>, own: Float64Array, inputs: Float64Array): T => {
    slots.set(own);
    slots.set(inputs, own.length);
    return code(numbers, vectors);
  };

  const cost: FunctionCost = {
    kind: 'function',
    value(own, inputs) {
      const value = call(spec.value, own, inputs);
      if (typeof value !== 'number') throw fault(`must return a number, not ${typeof value}`);
      return sign * value;
    },
    shares(own, out) {
      out.fill(0, 0, player.reads.length);
      for (const { input, sum } of shares) out[input] = sum.value(own);
    },
  };
  if (!spec.gradient) return cost;
  cost.gradient = (own, inputs, out) => {
    const partials = call(spec.gradient!, own, inputs) ?? {};
    out.fill(0, 0, slots.length);
    for (const name of new Set([...used, ...Object.keys(partials)])) {
      const entries = known(name).entries;
      if (entries.every(({ index }) => index.length === 0)) continue;
      const slopes = Object.hasOwn(partials, name) ? [partials[name]].flat() : [];
      if (slopes.length !== entries.length || slopes.some((slope) => typeof slope !== 'number')) {
        throw fault(
          `has a gradient without ${entries.length > 1 ? `${entries.length} numbers` : 'a number'} for ${quoted(name)}`,
        );
      }
      entries.forEach((entry, k) =>
        entry.gradient(slots).forEach((slope, p) => (out[entry.index[p]] += sign * slopes[k] * slope)),
      );
    }
  };
  return cost;
}
