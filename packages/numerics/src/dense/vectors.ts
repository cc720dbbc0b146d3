export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

/** The largest magnitude, or NaN if any entry is NaN. */
export function maxNorm(a: ArrayLike<number>): number {
  let largest = 0;
  for (let j = 0; j < a.length; j++) {
    const size = Math.abs(a[j]);
    if (size > largest) largest = size;
    else if (size !== size) return NaN;
  }
  return largest;
}

/** Whether none of the first `count` entries is NaN or infinite. Their sum shows that, unless it overflows. */
export function allFinite(a: Float64Array, count = a.length): boolean {
  return Number.isFinite(sumOf(a, count)) || a.subarray(0, count).every(Number.isFinite);
}

/**
 * Eight at a time, which halves the cost. That loop comes last, because V8 may compile it during one long first call,
 * and would fall back to the interpreter at any code after it.
 */
function sumOf(a: Float64Array, count: number): number {
  let sum = 0;
  let j = 0;
  for (; j < count % 8; j++) sum += a[j];
  for (; j < count; j += 8)
    sum += a[j] + a[j + 1] + (a[j + 2] + a[j + 3]) + (a[j + 4] + a[j + 5] + (a[j + 6] + a[j + 7]));
  return sum;
}

/** Copies `count` entries, from position `from` of `source` to position `to` of `target`. A long run goes as a block. */
export function copyRun(source: Float64Array, from: number, target: Float64Array, to: number, count: number): void {
  if (count >= 64) target.set(source.subarray(from, from + count), to);
  else for (let k = 0; k < count; k++) target[to + k] = source[from + k];
}

/** Writes the entries at these positions to the head of `out`, which it gives. */
export function pick(whole: Float64Array, positions: Int32Array, out: Float64Array): Float64Array {
  for (let k = 0; k < positions.length; k++) out[k] = whole[positions[k]];
  return out;
}

/** The Euclidean norm, also where the squares would overflow or underflow. */
export function norm(a: ArrayLike<number>): number {
  const squares = dot(a, a);
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const largest = maxNorm(a);
  if (!(largest > 0 && largest < Infinity)) return largest;
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += (a[j] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** y += alpha·x */
export function axpy(alpha: number, x: ArrayLike<number>, y: Float64Array): void {
  for (let j = 0; j < y.length; j++) y[j] += alpha * x[j];
}

/** A copy of length `size`, with `filler` after the entries. */
export function padded(entries: ArrayLike<number>, size: number, filler: number): Float64Array {
  const longer = new Float64Array(size).fill(filler);
  longer.set(entries);
  return longer;
}

/** The first position in an ascending list whose entry is at least `least`. */
export function firstFrom(list: ArrayLike<number>, least: number, low = 0, high = list.length): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
