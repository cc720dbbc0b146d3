import type { Group } from './group';

let nextId = 0;

/** Rows of one group that a formula is read for at once. What differs between them is only numbers. */
export class Rows {
  readonly id = nextId++;
  private positions?: Map<number, number>;

  /** With `isSingle`, the one row's data is filled in. A whole table keeps its columns, even with one row. */
  constructor(
    readonly group: Group,
    readonly list: number[],
    readonly isSingle: boolean,
  ) {}

  positionOf(row: number): number {
    return (this.positions ??= new Map(this.list.map((member, k) => [member, k]))).get(row)!;
  }
}

/** Thrown where a formula has another structure for some of its rows. Those with the same key agree on this point. */
export class RowsDiffer {
  constructor(readonly keyOf: (row: number) => unknown) {}
}

/** The value that all the rows agree on. */
export function agreed<T>(rows: Rows, valueOf: (row: number) => T, keyOf: (value: T) => unknown = (value) => value): T {
  const { list } = rows;
  const first = valueOf(list[0]);
  for (let k = 1; k < list.length; k++) {
    const value = valueOf(list[k]);
    if (value !== first && keyOf(value) !== keyOf(first)) throw new RowsDiffer((row) => keyOf(valueOf(row)));
  }
  return first;
}

/** After this many splits the rest go one by one, since a formula that peels off one row at a time is read anew each time. */
const MOST_SPLITS = 24;

/** Does the work for the rows together, and splits them wherever they differ. Gives each class with its result. */
export function forClasses<T>(classes: Rows[], work: (rows: Rows) => T): [Rows, T][] {
  const results: [Rows, T][] = [];
  const attempt = (rows: Rows, splits: number): void => {
    try {
      results.push([rows, work(rows)]);
    } catch (error) {
      if (!(error instanceof RowsDiffer)) throw error;
      const parts = new Map<unknown, number[]>();
      for (const row of rows.list) {
        const key = splits < MOST_SPLITS ? error.keyOf(row) : row;
        if (!parts.get(key)?.push(row)) parts.set(key, [row]);
      }
      for (const list of parts.values()) attempt(rows.group.rows(list), splits + 1);
    }
  };
  for (const rows of classes) attempt(rows, 0);
  return results;
}
