import type { Index, Label, Variable } from './model';
import type { Indices, PlayerResult, Values } from './result';

const named = new WeakMap<Index[], Indices>();

/** A declaration's indices as results give them. Players with the same entries share one object. */
export function indicesByName(indices: Index[]): Indices {
  if (!named.has(indices)) {
    // The `side` of a chain gives way to an index of that name.
    const key = (name: string, k: number): string =>
      indices.some((other, j) => j > k && other.name === name) ? `${name}_` : name;
    named.set(indices, Object.fromEntries(indices.map(({ name, labels }, k) => [key(name, k), labels])));
  }
  return named.get(indices)!;
}

/** The indices of those declarations that have any, or nothing if none has. */
export function indicesOfAll(list: { name: string; indices?: Index[] }[] = []): Record<string, Indices> | undefined {
  const indexed = list.flatMap(({ name, indices }) => (indices ? [[name, indicesByName(indices)]] : []));
  return indexed.length ? Object.fromEntries(indexed) : undefined;
}

/** What a record has under a user's name, which may be `constructor`. */
export function ownValue<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

/** The values of the indices at one entry, as in `north, 3`. */
export function labelsAt(indices: Indices, entry: number): string {
  return Object.values(indices)
    .map((labels) => labels[entry])
    .join(', ');
}

/** A player's coordinates by the names of its variables, with their labels. */
export function strategyOf(
  variables: Variable[],
  coordinates: Float64Array,
): Pick<PlayerResult, 'strategy' | 'labels' | 'indices'> {
  let at = 0;
  const entries = variables.map(({ name, size, vector }) => {
    const values = Array.from(coordinates.subarray(at, (at += size)), (value) => value + 0);
    return [name, vector ? values : values[0]];
  });
  const labels = variables.find((variable) => variable.labels)?.labels;
  const indices = indicesOfAll(variables);
  return { strategy: Object.fromEntries(entries), ...(labels && { labels }), ...(indices && { indices }) };
}

/** An entry's labels as one key. A spreadsheet may have turned the label `07` into 7, so that counts only second. */
function keysOf(columns: Label[][], size: number, exact: boolean): string[] {
  const spelt = (label: Label): string => String(exact || Number.isNaN(Number(label)) ? label : Number(label));
  return Array.from({ length: size }, (_, k) => columns.map((labels) => spelt(labels[k])).join('\0'));
}

/**
 * What an earlier result has for each entry of a declaration, with NaN where it has nothing. Entries are matched by
 * their labels where both have the same indices, and otherwise by position if they are as many.
 */
export function recalled(
  { name, size, indices }: Pick<Variable, 'name' | 'size' | 'indices'>,
  values: Values | undefined,
  earlierIndices: Record<string, Indices> | undefined,
): number[] {
  const numbers = [ownValue(values, name) ?? []].flat();
  const now = Object.entries(indices ? indicesByName(indices) : {});
  const then = now.flatMap(([index]) => [ownValue(ownValue(earlierIndices, name), index) ?? []]);
  if (now.length === 0 || then.some((labels) => labels.length !== numbers.length)) {
    return numbers.length === size ? numbers : new Array<number>(size).fill(NaN);
  }
  const [exactly, loosely] = [true, false].map((exact) => {
    const byKey = new Map(keysOf(then, numbers.length, exact).map((key, k) => [key, numbers[k]]));
    return keysOf(
      now.map(([, labels]) => labels),
      size,
      exact,
    ).map((key) => byKey.get(key));
  });
  return exactly.map((value, k) => value ?? loosely[k] ?? NaN);
}
