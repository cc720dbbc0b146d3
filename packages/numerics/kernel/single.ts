// AssemblyScript. The sums of combine.ts in single precision, as ../src/dense/lines.ts takes them.

export function combineSingle<T>(lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  const bytes = length << 2;
  memory.fill(out, 0, bytes);
  for (let k: usize = 0; k < count; k += 8, lines += 32, weights += 64) {
    const w0 = f32x4.splat(<f32>load<f64>(weights, 0));
    const w1 = f32x4.splat(<f32>load<f64>(weights, 8));
    const w2 = f32x4.splat(<f32>load<f64>(weights, 16));
    const w3 = f32x4.splat(<f32>load<f64>(weights, 24));
    const w4 = f32x4.splat(<f32>load<f64>(weights, 32));
    const w5 = f32x4.splat(<f32>load<f64>(weights, 40));
    const w6 = f32x4.splat(<f32>load<f64>(weights, 48));
    const w7 = f32x4.splat(<f32>load<f64>(weights, 56));
    const a = load<usize>(lines, 0);
    const b = load<usize>(lines, 4);
    const c = load<usize>(lines, 8);
    const d = load<usize>(lines, 12);
    const e = load<usize>(lines, 16);
    const f = load<usize>(lines, 20);
    const g = load<usize>(lines, 24);
    const h = load<usize>(lines, 28);
    for (let at: usize = 0; at < bytes; at += 16) {
      const j = sizeof<T>() == 4 ? at : at >> 1;
      let sum = twoTerms<T>(w0, a + j, w1, b + j);
      sum = f32x4.add(sum, twoTerms<T>(w2, c + j, w3, d + j));
      sum = f32x4.add(sum, twoTerms<T>(w4, e + j, w5, f + j));
      sum = f32x4.add(sum, twoTerms<T>(w6, g + j, w7, h + j));
      v128.store(out + at, f32x4.add(v128.load(out + at), sum));
    }
  }
  // Backwards, since the doubles take the place of the singles.
  for (let j = length; j > 0; j -= 2)
    v128.store(out + ((j - 2) << 3), f64x2.promote_low_f32x4(v128.load64_zero(out + ((j - 2) << 2))));
}

function twoTerms<T>(weight: v128, line: usize, otherWeight: v128, otherLine: usize): v128 {
  return f32x4.add(f32x4.mul(weight, loadFour<T>(line)), f32x4.mul(otherWeight, loadFour<T>(otherLine)));
}

function loadFour<T>(line: usize): v128 {
  if (isFloat<T>()) return v128.load(line);
  return f32x4.convert_i32x4_s(sizeof<T>() == 4 ? v128.load(line) : v128.load16x4_s(line));
}
