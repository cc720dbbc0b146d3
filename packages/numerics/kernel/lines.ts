// AssemblyScript. tools/build-kernel.mjs compiles it into ../src/dense/kernel-binary.ts, and kernel.ts there calls it.
import { combine, combineSquares } from './combine';
import { combineSingle } from './single';
import { combineCoarse } from './coarse';

/** How the lines' entries are held. */
const enum Store {
  Float64,
  Float32,
  Int32,
  Int16,
}

/** Stores (row − less)·scale from the address `to` on, `stride` bytes apart. Integers are rounded to the nearest. */
export function put(held: Store, row: usize, less: usize, length: usize, scale: f64, to: usize, stride: usize): void {
  if (held == Store.Float64) putAs<f64>(row, less, length, scale, to, stride);
  else if (held == Store.Float32) putAs<f32>(row, less, length, scale, to, stride);
  else if (held == Store.Int32) putAs<i32>(row, less, length, scale, to, stride);
  else putAs<i16>(row, less, length, scale, to, stride);
}

function putAs<T>(row: usize, less: usize, length: usize, scale: f64, to: usize, stride: usize): void {
  for (let at: usize = 0; at < length << 3; at += 8, to += stride) {
    const entry = (load<f64>(row + at) - load<f64>(less + at)) * scale;
    store<T>(to, isFloat<T>() ? <T>entry : <T>(<i32>floor(entry + 0.5)));
  }
}

export function exact(held: Store, lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  if (held == Store.Float64) combine<f64>(lines, weights, count, length, out);
  else if (held == Store.Int32) combine<i32>(lines, weights, count, length, out);
  else combine<i16>(lines, weights, count, length, out);
}

export function squares(held: Store, lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  if (held == Store.Float64) combineSquares<f64>(lines, weights, count, length, out);
  else if (held == Store.Int32) combineSquares<i32>(lines, weights, count, length, out);
  else combineSquares<i16>(lines, weights, count, length, out);
}

export function single(held: Store, lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  if (held == Store.Float32) combineSingle<f32>(lines, weights, count, length, out);
  else if (held == Store.Int32) combineSingle<i32>(lines, weights, count, length, out);
  else combineSingle<i16>(lines, weights, count, length, out);
}

export function coarse(_: Store, lines: usize, weights: usize, count: usize, length: usize, out: usize): void {
  combineCoarse(lines, weights, count, length, out);
}

/**
 * Moves the weights that are not 0 to the front, and lists their lines' addresses. The line after the last, which holds
 * zeros, fills the list up to a multiple of 8. Gives its length.
 */
export function choose(weights: usize, count: usize, lineBytes: usize, lines: usize): usize {
  let taken: usize = 0;
  for (let k: usize = 0; k < count; k++) {
    const weight = load<f64>(weights + (k << 3));
    store<f64>(weights + (taken << 3), weight);
    store<usize>(lines + (taken << 2), k * lineBytes);
    taken += <usize>(weight != 0);
  }
  for (; taken & 7; taken++) {
    store<f64>(weights + (taken << 3), 0);
    store<usize>(lines + (taken << 2), count * lineBytes);
  }
  return taken;
}

export function divide(sums: usize, length: usize, divisor: f64): void {
  for (let at = sums, end = sums + (length << 3); at < end; at += 16)
    v128.store(at, f64x2.div(v128.load(at), f64x2.splat(divisor)));
}
