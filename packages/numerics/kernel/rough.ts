// AssemblyScript. The sums of combine.ts in single precision, as `roughCombine` in ../src/dense/lines.ts takes them.

export function combineRoughly<T>(lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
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
    for (let to = out, at: usize = 0; to < out + bytes; to += 16, at += 4 * sizeof<T>()) {
      const first = f32x4.add(twoTerms<T>(w0, a + at, w1, b + at), twoTerms<T>(w2, c + at, w3, d + at));
      const second = f32x4.add(twoTerms<T>(w4, e + at, w5, f + at), twoTerms<T>(w6, g + at, w7, h + at));
      v128.store(to, f32x4.add(v128.load(to), f32x4.add(first, second)));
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
