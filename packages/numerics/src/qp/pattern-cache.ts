/** Patterns longer than this are not shared: their analysis costs little beside their use, and takes room. */
const LONGEST = 6000;
/** The cache is emptied once its patterns are this long together. */
const ROOM = 200_000;

/** Shares what is computed from a small pattern among all who have the same one, as the rows of a table of players do. */
export class PatternCache<T> {
  private readonly entries = new Map<number, { pattern: number[]; shared: T }>();
  private used = 0;

  /** `describe` lists the pattern as about `length` integers. */
  get(length: number, describe: () => number[], create: () => T): T {
    if (length > LONGEST) return create();
    const pattern = describe();
    let hash = 0;
    for (const entry of pattern) hash = (Math.imul(hash, 31) + entry) & 0x3fffffff;
    const known = this.entries.get(hash);
    if (known?.pattern.length === pattern.length && pattern.every((entry, k) => entry === known.pattern[k])) {
      return known.shared;
    }
    const shared = create();
    this.used += pattern.length + 50;
    if (this.used > ROOM) {
      this.entries.clear();
      this.used = 0;
    }
    this.entries.set(hash, { pattern, shared });
    return shared;
  }
}
