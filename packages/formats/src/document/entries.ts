import { quoted } from '../text/excerpt';
import { Fault, type Path } from './fault';

/** Holds a map's keys in the file's order, where JavaScript would move keys such as `2030` to the front. */
export const KEY_ORDER = Symbol('key order');

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A map's entries in the order written. */
export function entriesOf<T>(record: Record<string, T> | null | undefined): [string, T][] {
  if (!record) return [];
  const keys = (record as { [KEY_ORDER]?: string[] })[KEY_ORDER];
  return keys ? keys.map((key) => [key, record[key]]) : Object.entries(record);
}

/** A value with its place. */
export interface Written<T> {
  value: T;
  path: Path;
}

/** A map of names, in the one Unicode form that formulas use. */
export function namedEntries<T>(record: Record<string, T> | undefined, path: Path): Map<string, Written<T>> {
  const named = new Map<string, Written<T>>();
  for (const [key, value] of entriesOf(record)) {
    const name = key.normalize().trim();
    if (name === '') throw new Fault('a name cannot be empty', [...path, key], 'key');
    if (named.has(name)) throw new Fault(`${quoted(name)} is given twice`, [...path, key], 'key');
    named.set(name, { value, path: [...path, key] });
  }
  return named;
}
