import type { Numbers } from './schema';

/** The shortest text that reads back as the same double. */
function numberText(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : String(value);
  return Number.isNaN(value) ? 'none' : value > 0 ? 'inf' : '-inf';
}

export function numbers(values: ArrayLike<number>): Numbers {
  const only = values.length === 1 ? values[0] : NaN;
  return Number.isFinite(only) && !Object.is(only, -0) ? only : Array.from(values, numberText).join(' ');
}

export function someNumbers(values: number[]): Numbers | undefined {
  return values.length > 0 ? numbers(values) : undefined;
}

export function some<T>(list: T[]): T[] | undefined {
  return list.length > 0 ? list : undefined;
}

export function rowsOf(entries: Float64Array, columns: number): Numbers[] {
  return Array.from({ length: entries.length / columns }, (_, i) =>
    numbers(entries.subarray(i * columns, (i + 1) * columns)),
  );
}
