// AssemblyScript. It takes the place of ../src/portable.ts, and its `Vector` that of the typed arrays.

export type int = i32;

/** The host's. Its exception passes through the WebAssembly. */
export declare function poll(): void;

/** A length, and from the eighth byte on the entries. Fresh memory holds zeros, and stays untouched until it is used. */
@final
@unmanaged
export class Vector<Stored, Value> {
  readonly length: i32;

  constructor(length: i32) {
    if (<u64>length * sizeof<Stored>() >= 1 << 30) unreachable();
    const address = heap.alloc(8 + <usize>length * sizeof<Stored>());
    store<i32>(address, length);
    return changetype<Vector<Stored, Value>>(address);
  }

  @inline
  @operator('[]')
  private get(k: i32): Value {
    return <Value>load<Stored>(changetype<usize>(this) + <usize>k * sizeof<Stored>(), 8);
  }

  @inline
  @operator('[]=')
  private set(k: i32, value: Value): void {
    store<Stored>(changetype<usize>(this) + <usize>k * sizeof<Stored>(), <Stored>value, 8);
  }

  fill(value: Value, from: i32 = 0, to: i32 = i32.MAX_VALUE): Vector<Stored, Value> {
    for (let k = from, end = min(to, this.length); k < end; k++) this[k] = value;
    return this;
  }
}

export const LANES: int = 4;

export function subtractColumn(
  panel: Vector<f64, f64>,
  k: int,
  index: Vector<i32, i32>,
  value: Vector<f64, f64>,
  from: int,
  to: int,
): void {
  const rows = changetype<usize>(panel);
  const low = v128.load(rows + ((<usize>k) << 5), 8);
  const high = v128.load(rows + ((<usize>k) << 5), 24);
  let entry = changetype<usize>(value) + ((<usize>from) << 3);
  const end = changetype<usize>(index) + ((<usize>to) << 2);
  for (let at = changetype<usize>(index) + ((<usize>from) << 2); at < end; at += 4, entry += 8) {
    const row = rows + (load<usize>(at, 8) << 5);
    const factor = v128.load64_splat(entry, 8);
    v128.store(row, f64x2.sub(v128.load(row, 8), f64x2.mul(factor, low)), 8);
    v128.store(row, f64x2.sub(v128.load(row, 24), f64x2.mul(factor, high)), 24);
  }
}

export function orthogonalize(
  panel: Vector<f64, f64>,
  unit: Vector<f64, f64>,
  length: int,
  parts: Vector<f64, f64>,
): void {
  const first = changetype<usize>(unit);
  const end = first + ((<usize>length) << 3);
  let low = f64x2.splat(0);
  let high = f64x2.splat(0);
  for (let at = first, row = changetype<usize>(panel); at < end; at += 8, row += 32) {
    const entry = v128.load64_splat(at, 8);
    low = f64x2.add(low, f64x2.mul(entry, v128.load(row, 8)));
    high = f64x2.add(high, f64x2.mul(entry, v128.load(row, 24)));
  }
  for (let at = first, row = changetype<usize>(panel); at < end; at += 8, row += 32) {
    const entry = v128.load64_splat(at, 8);
    v128.store(row, f64x2.sub(v128.load(row, 8), f64x2.mul(low, entry)), 8);
    v128.store(row, f64x2.sub(v128.load(row, 24), f64x2.mul(high, entry)), 24);
  }
  v128.store(changetype<usize>(parts), low, 8);
  v128.store(changetype<usize>(parts), high, 24);
}
