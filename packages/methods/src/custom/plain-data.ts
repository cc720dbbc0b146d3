const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

/** A deep copy of a method's state. What a checkpoint would lose is refused at once, whether or not one is kept. */
export function copyPlain<T>(value: T, path = 'state'): T {
  const kind = kindOf(value);
  if (typeof value !== 'object' && typeof value !== 'function' && kind !== 'Symbol') return value;
  if (value === null) return value;
  if (ArrayBuffer.isView(value) && kind !== 'DataView') return (value as unknown as Float64Array).slice() as T;
  if (Array.isArray(value))
    return value.map((entry, k) => (typeof entry === 'number' ? entry : copyPlain(entry, `${path}[${k}]`))) as T;
  const prototype = Object.getPrototypeOf(value);
  if (kind !== 'Object' || (prototype && Object.getPrototypeOf(prototype))) {
    const what = kind === 'Object' ? 'an instance of a class' : `of type ${kind}`;
    throw new TypeError(`${path} is ${what}, and a state holds only plain data`);
  }
  const entries = Object.entries(value as object).map(([key, entry]) => [key, copyPlain(entry, `${path}.${key}`)]);
  return Object.fromEntries(entries) as T;
}
