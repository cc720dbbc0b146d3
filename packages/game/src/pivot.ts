import type { Label } from './model';
import type { Indices } from './result';

/**
 * Indexed values as lines along their last index. There is a line for each owner and each value of the other indices,
 * so `x[k, t]` has one for each player and `k`.
 */
export class Pivot {
  /** The last index, and its values: ascending if they are numbers, and otherwise in the order first met. */
  readonly index: string;
  readonly labels: Label[];
  /** Each line's owner and other labels, as in `north, coal` or `north, t 3`. */
  readonly lines: string[] = [];
  /** For each entry, owner after owner: its line, and its position in `labels`. */
  private readonly lineOf: number[] = [];
  private readonly positionOf: number[] = [];

  /** `met` has the labels of the pivots made before. An owner with a part of a set does not show its order, but they may. */
  constructor(owners: { name?: string; indices: Indices }[], met: Map<Label, number>) {
    this.index = Object.keys(owners[0].indices).at(-1)!;
    const along = new Set<Label>();
    for (const indices of new Set(owners.map(({ indices }) => indices))) {
      for (const label of Object.values(indices).at(-1)!) along.add(label);
    }
    this.labels = [...along];
    for (const label of along) if (!met.has(label)) met.set(label, met.size);
    if (this.labels.every((label) => typeof label === 'number')) this.labels.sort((a, b) => a - b);
    else if (owners.length > 1) this.labels.sort((a, b) => met.get(a)! - met.get(b)!);
    const positions = new Map(this.labels.map((label, k) => [label, k]));
    for (const { name, indices } of owners) {
      const others = Object.entries(indices);
      const [, last] = others.pop()!;
      last.forEach((label, entry) => {
        // The last index is the fastest, so a line's entries stand together.
        if (entry === 0 || others.some(([, labels]) => labels[entry] !== labels[entry - 1])) {
          const words = others.map(([index, { [entry]: other }]) =>
            typeof other === 'number' ? `${index} ${other}` : other,
          );
          this.lines.push([name ?? [], words].flat().join(', '));
        }
        this.lineOf.push(this.lines.length - 1);
        this.positionOf.push(positions.get(label)!);
      });
    }
  }

  /** The chosen lines, with NaN where one has no entry. `values` has all the entries, owner after owner. */
  pick(values: ArrayLike<number>, chosen: number[]): number[][] {
    const rows = new Map(chosen.map((line) => [line, this.labels.map(() => NaN)]));
    this.lineOf.forEach((line, entry) => {
      const row = rows.get(line);
      if (row) row[this.positionOf[entry]] = values[entry];
    });
    return [...rows.values()];
  }

  /** The lines that are not 0 throughout. */
  nonzero(values: ArrayLike<number>): number[] {
    return [...new Set(this.lineOf.filter((_, entry) => values[entry] !== 0))];
  }

  /** The least, the mean and the greatest entry at each label. */
  spread(values: ArrayLike<number>): [least: number[], mean: number[], most: number[]] {
    const [least, total, most, count] = [Infinity, 0, -Infinity, 0].map((start) => this.labels.map(() => start));
    this.positionOf.forEach((k, entry) => {
      least[k] = Math.min(least[k], values[entry]);
      most[k] = Math.max(most[k], values[entry]);
      total[k] += values[entry];
      count[k]++;
    });
    return [least, total.map((sum, k) => sum / count[k]), most];
  }
}

/** At most `most` evenly spaced positions in a list of this length, the first and the last among them. */
export function evenly(length: number, most: number): number[] {
  const count = Math.min(length, most);
  return Array.from({ length: count }, (_, k) => k && Math.round((k * (length - 1)) / (count - 1)));
}
