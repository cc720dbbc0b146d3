/**
 * The least power of ten that turns all the entries into 32-bit integers without loss, as one does with those typed in
 * a file. Infinity if there is none.
 */
export function decimalScale(entries: Float64Array): number {
  for (let scale = 1; scale <= 1e9; scale *= 10) if (isOnGrid(entries, scale)) return scale;
  return Infinity;
}

function isOnGrid(entries: Float64Array, scale: number): boolean {
  for (let k = 0; k < entries.length; k++) if (scaledEntry(entries[k], scale) / scale !== entries[k]) return false;
  return true;
}

/** entry·scale as a 32-bit integer. Math.round would branch on every entry. */
export function scaledEntry(entry: number, scale: number): number {
  return Math.floor(entry * scale + 0.5) | 0;
}
