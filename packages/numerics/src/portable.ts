/**
 * `sparse` and `qp/solver` run as TypeScript, and are also compiled to WebAssembly by AssemblyScript, which puts
 * ../kernel/portable.ts in the place of this file. So they keep to what both languages read alike:
 *
 * - No closures, destructuring, unions, `undefined` or `for … of`. A typed array has `length`, `fill` and its entries.
 * - A whole number is an `int`, and so is a bare `0`. Any other number is declared as `number`.
 * - No index is out of range, and no two `int`s are divided.
 * - Memory is never freed, so what runs in every projection reuses its arrays.
 */
export { poll } from './poll';

export type int = number;

/** How many vectors stand side by side in a panel. */
export const LANES: int = 4;

/**
 * For q from `from` to `to - 1`, takes `value[q]` times row k of the panel from its row `index[q]`. WebAssembly does that
 * with vector instructions.
 */
export function subtractColumn(
  panel: Float64Array,
  k: int,
  index: Int32Array,
  value: Float64Array,
  from: int,
  to: int,
): void {
  const [a, b, c, d] = [panel[4 * k], panel[4 * k + 1], panel[4 * k + 2], panel[4 * k + 3]];
  for (let q = from; q < to; q++) {
    const at = 4 * index[q];
    panel[at] -= value[q] * a;
    panel[at + 1] -= value[q] * b;
    panel[at + 2] -= value[q] * c;
    panel[at + 3] -= value[q] * d;
  }
}

/** Takes from each of the panel's vectors its part along `unit`, and writes the sizes of those parts to `parts`. */
export function orthogonalize(panel: Float64Array, unit: Float64Array, length: int, parts: Float64Array): void {
  for (let lane = 0; lane < LANES; lane++) {
    let part = 0;
    for (let j = 0; j < length; j++) part += unit[j] * panel[LANES * j + lane];
    for (let j = 0; j < length; j++) panel[LANES * j + lane] -= part * unit[j];
    parts[lane] = part;
  }
}
