import type { int } from '../../portable';

/** Rows with a key each, which come out by falling key, and by their numbers where keys are equal. It is a binary heap. */
export class Ranking {
  count: int = 0;
  private readonly rows: Int32Array;
  private readonly key: Float64Array;

  constructor(rows: int) {
    this.rows = new Int32Array(rows);
    this.key = new Float64Array(rows);
  }

  add(row: int, key: number): void {
    this.key[row] = key;
    let at = this.count++;
    for (; at > 0 && this.precedes(row, this.rows[(at - 1) >> 1]); at = (at - 1) >> 1) {
      this.rows[at] = this.rows[(at - 1) >> 1];
    }
    this.rows[at] = row;
  }

  takeFirst(): int {
    const rows = this.rows;
    const first = rows[0];
    const last = rows[--this.count];
    let at = 0;
    for (let child = 1; child < this.count; child = 2 * at + 1) {
      if (child + 1 < this.count && this.precedes(rows[child + 1], rows[child])) child++;
      if (!this.precedes(rows[child], last)) break;
      rows[at] = rows[child];
      at = child;
    }
    rows[at] = last;
    return first;
  }

  private precedes(a: int, b: int): boolean {
    return this.key[a] > this.key[b] || (this.key[a] === this.key[b] && a < b);
  }
}
