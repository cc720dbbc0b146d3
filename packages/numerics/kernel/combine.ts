// AssemblyScript. out = Σ weights[k]·(the line at address lines[k]), for `count` lines of `length` entries, both multiples of 8.
// Each entry of `out` adds its terms one by one in the order of the lines, as the plain code does.

export function combine<T>(lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  memory.fill(out, 0, length << 3);
  // Eight lines at a time: `out` is read and written an eighth as often, and eight reads wait on memory together.
  for (let k: usize = 0; k < count; k += 8, lines += 32, weights += 64) {
    const w0 = v128.load64_splat(weights, 0);
    const w1 = v128.load64_splat(weights, 8);
    const w2 = v128.load64_splat(weights, 16);
    const w3 = v128.load64_splat(weights, 24);
    const w4 = v128.load64_splat(weights, 32);
    const w5 = v128.load64_splat(weights, 40);
    const w6 = v128.load64_splat(weights, 48);
    const w7 = v128.load64_splat(weights, 56);
    let a = load<usize>(lines, 0);
    let b = load<usize>(lines, 4);
    let c = load<usize>(lines, 8);
    let d = load<usize>(lines, 12);
    let e = load<usize>(lines, 16);
    let f = load<usize>(lines, 20);
    let g = load<usize>(lines, 24);
    let h = load<usize>(lines, 28);
    for (let to = out, end = out + (length << 3); to < end; to += 64) {
      addPairs<T, i8>(to, a, b, c, d, e, f, g, h, w0, w1, w2, w3, w4, w5, w6, w7);
      addPairs<T, i16>(to, a, b, c, d, e, f, g, h, w0, w1, w2, w3, w4, w5, w6, w7);
      addPairs<T, i32>(to, a, b, c, d, e, f, g, h, w0, w1, w2, w3, w4, w5, w6, w7);
      addPairs<T, i64>(to, a, b, c, d, e, f, g, h, w0, w1, w2, w3, w4, w5, w6, w7);
      a += 8 * sizeof<T>();
      b += 8 * sizeof<T>();
      c += 8 * sizeof<T>();
      d += 8 * sizeof<T>();
      e += 8 * sizeof<T>();
      f += 8 * sizeof<T>();
      g += 8 * sizeof<T>();
      h += 8 * sizeof<T>();
    }
  }
}

/**
 * Adds one pair of entries from each of eight lines. An offset is free only if it is known when compiling, so the
 * pair's number comes as a type: `alignof<Pair>()` is 0, 1, 2 or 3.
 */
// prettier-ignore
function addPairs<T, Pair>(
  to: usize,
  a: usize, b: usize, c: usize, d: usize, e: usize, f: usize, g: usize, h: usize,
  w0: v128, w1: v128, w2: v128, w3: v128, w4: v128, w5: v128, w6: v128, w7: v128,
): void {
  let sum = v128.load(to, 16 * alignof<Pair>());
  sum = f64x2.add(sum, f64x2.mul(w0, loadPair<T, Pair>(a)));
  sum = f64x2.add(sum, f64x2.mul(w1, loadPair<T, Pair>(b)));
  sum = f64x2.add(sum, f64x2.mul(w2, loadPair<T, Pair>(c)));
  sum = f64x2.add(sum, f64x2.mul(w3, loadPair<T, Pair>(d)));
  sum = f64x2.add(sum, f64x2.mul(w4, loadPair<T, Pair>(e)));
  sum = f64x2.add(sum, f64x2.mul(w5, loadPair<T, Pair>(f)));
  sum = f64x2.add(sum, f64x2.mul(w6, loadPair<T, Pair>(g)));
  sum = f64x2.add(sum, f64x2.mul(w7, loadPair<T, Pair>(h)));
  v128.store(to, sum, 16 * alignof<Pair>());
}

function loadPair<T, Pair>(line: usize): v128 {
  if (isFloat<T>()) return v128.load(line, 16 * alignof<Pair>());
  if (sizeof<T>() == 4) return f64x2.convert_low_i32x4_s(v128.load64_zero(line, 8 * alignof<Pair>()));
  return f64x2.convert_low_i32x4_s(v128.load16x4_s(line, 4 * alignof<Pair>()));
}

/** The same sum of the terms' squares. */
export function combineSquares<T>(lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  memory.fill(out, 0, length << 3);
  for (let k: usize = 0; k < count; k++) {
    const weight = v128.load64_splat(weights + (k << 3));
    let line = load<usize>(lines + (k << 2));
    for (let to = out, end = out + (length << 3); to < end; to += 16, line += 2 * sizeof<T>()) {
      const terms = f64x2.mul(weight, loadPair<T, i8>(line));
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(terms, terms)));
    }
  }
}
