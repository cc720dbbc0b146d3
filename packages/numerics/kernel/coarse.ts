// AssemblyScript. The sums of combine.ts in 16-bit integers, as ../src/dense/lines.ts takes them.

export function combineCoarse(lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  const scale = roundWeights(weights, count);
  memory.fill(out, 0, length << 2);
  for (let k: usize = 0; k < count; k += 8, lines += 32, weights += 16) {
    const w0 = v128.load32_splat(weights, 0);
    const w1 = v128.load32_splat(weights, 4);
    const w2 = v128.load32_splat(weights, 8);
    const w3 = v128.load32_splat(weights, 12);
    const a = load<usize>(lines, 0);
    const b = load<usize>(lines, 4);
    const c = load<usize>(lines, 8);
    const d = load<usize>(lines, 12);
    const e = load<usize>(lines, 16);
    const f = load<usize>(lines, 20);
    const g = load<usize>(lines, 24);
    const h = load<usize>(lines, 28);
    for (let j: usize = 0, to = out; j < length << 1; j += 16, to += 32) {
      let p = v128.load(a + j);
      let q = v128.load(b + j);
      let low = lowTerms(w0, p, q);
      let high = highTerms(w0, p, q);
      p = v128.load(c + j);
      q = v128.load(d + j);
      low = i32x4.add(low, lowTerms(w1, p, q));
      high = i32x4.add(high, highTerms(w1, p, q));
      p = v128.load(e + j);
      q = v128.load(f + j);
      low = i32x4.add(low, lowTerms(w2, p, q));
      high = i32x4.add(high, highTerms(w2, p, q));
      p = v128.load(g + j);
      q = v128.load(h + j);
      low = i32x4.add(low, lowTerms(w3, p, q));
      high = i32x4.add(high, highTerms(w3, p, q));
      v128.store(to, i32x4.add(v128.load(to), low));
      v128.store(to, i32x4.add(v128.load(to, 16), high), 16);
    }
  }
  // Backwards, since the doubles take the place of the integers.
  for (let j = length; j > 0; j -= 2) {
    const sums = f64x2.convert_low_i32x4_s(v128.load64_zero(out + ((j - 2) << 2)));
    v128.store(out + ((j - 2) << 3), f64x2.div(sums, f64x2.splat(scale)));
  }
}

/** Turns the weights into 16-bit integers in place, and gives what they were multiplied by. */
function roundWeights(weights: usize, count: usize): f64 {
  let largest: f64 = 0;
  for (let k: usize = 0; k < count; k++) largest = max(largest, abs(load<f64>(weights + (k << 3))));
  const scale = (min<f64>(2 ** 15, 2 ** 19 / <f64>count) - 1) / largest;
  for (let k: usize = 0; k < count; k++)
    store<i16>(weights + (k << 1), <i32>floor(load<f64>(weights + (k << 3)) * scale + 0.5));
  return scale;
}

/** One instruction multiplies the entries of two lines by their weights and adds them, once they stand side by side. */
function lowTerms(weights: v128, line: v128, other: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shuffle(line, other, 0, 8, 1, 9, 2, 10, 3, 11), weights);
}

function highTerms(weights: v128, line: v128, other: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shuffle(line, other, 4, 12, 5, 13, 6, 14, 7, 15), weights);
}
