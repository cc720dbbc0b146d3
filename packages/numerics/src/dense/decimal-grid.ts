/** Numbers that all turn into 32-bit integers without loss when multiplied by `scale`, as those typed in a file do. */
export interface DecimalGrid {
  /** The least power of ten that does it. */
  scale: number;
  /** The largest magnitude among those integers. */
  largest: number;
}

export function decimalGrid(entries: Float64Array): DecimalGrid | undefined {
  for (let scale = 1; scale <= 1e9; scale *= 10) {
    let largest = 0;
    let k = 0;
    for (; k < entries.length; k++) {
      const whole = scaledEntry(entries[k], scale);
      if (whole / scale !== entries[k]) break;
      if (Math.abs(whole) > largest) largest = Math.abs(whole);
    }
    if (k === entries.length) return { scale, largest };
  }
  return undefined;
}

/** entry·scale as a 32-bit integer. Math.round would branch on every entry. */
export function scaledEntry(entry: number, scale: number): number {
  return Math.floor(entry * scale + 0.5) | 0;
}
