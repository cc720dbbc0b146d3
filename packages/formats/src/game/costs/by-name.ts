import type { InputError, Variable } from '@kyfan/game';

/** An argument of a function cost, which looks each name up when it is asked for. `example` is one of the player's own. */
export function byName<T>(
  get: (name: string) => T,
  example: Pick<Variable, 'name'>,
  fault: (reason: string) => InputError,
): Record<string, T> {
  const asNumber = (): never => {
    throw fault(
      `uses its argument as a number, but that holds all the values by name: write ({ ${example.name} }) => …`,
    );
  };
  return new Proxy(
    {},
    { get: (_, name) => (typeof name === 'string' ? get(name) : name === Symbol.toPrimitive ? asNumber : undefined) },
  );
}
