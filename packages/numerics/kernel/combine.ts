// AssemblyScript. tools/build-kernel.mjs compiles it into ../src/kernel-binary.ts.
//
// out = Σ weights[k]·(the line at address lines[k]), for `count` lines, a multiple of 8, of an even `length`.
// Each entry of `out` adds its terms one by one in the order of the lines, as the plain code does.

export function combineFloats(lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  combine<f64>(lines, weights, count, length, out);
}

export function combineIntegers(lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  combine<i32>(lines, weights, count, length, out);
}

function combine<T>(lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  memory.fill(out, 0, length << 3);
  // Eight lines at a time, so that `out` is read and written an eighth as often.
  for (let k: usize = 0; k < count; k += 8, lines += 32, weights += 64) {
    const line0 = load<usize>(lines, 0);
    const line1 = load<usize>(lines, 4);
    const line2 = load<usize>(lines, 8);
    const line3 = load<usize>(lines, 12);
    const line4 = load<usize>(lines, 16);
    const line5 = load<usize>(lines, 20);
    const line6 = load<usize>(lines, 24);
    const line7 = load<usize>(lines, 28);
    const weight0 = v128.load64_splat(weights, 0);
    const weight1 = v128.load64_splat(weights, 8);
    const weight2 = v128.load64_splat(weights, 16);
    const weight3 = v128.load64_splat(weights, 24);
    const weight4 = v128.load64_splat(weights, 32);
    const weight5 = v128.load64_splat(weights, 40);
    const weight6 = v128.load64_splat(weights, 48);
    const weight7 = v128.load64_splat(weights, 56);
    for (let at: usize = 0, to = out, end = out + (length << 3); to < end; at += 2 * sizeof<T>(), to += 16) {
      let sum = v128.load(to);
      sum = addPair<T>(sum, weight0, line0 + at);
      sum = addPair<T>(sum, weight1, line1 + at);
      sum = addPair<T>(sum, weight2, line2 + at);
      sum = addPair<T>(sum, weight3, line3 + at);
      sum = addPair<T>(sum, weight4, line4 + at);
      sum = addPair<T>(sum, weight5, line5 + at);
      sum = addPair<T>(sum, weight6, line6 + at);
      sum = addPair<T>(sum, weight7, line7 + at);
      v128.store(to, sum);
    }
  }
}

function addPair<T>(sum: v128, weight: v128, address: usize): v128 {
  const pair = isFloat<T>() ? v128.load(address) : f64x2.convert_low_i32x4_s(v128.load64_zero(address));
  return f64x2.add(sum, f64x2.mul(weight, pair));
}
