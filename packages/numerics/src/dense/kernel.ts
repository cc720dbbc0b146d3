import { fromBase64 } from '../base64';
import { type DecimalGrid, scaledEntry } from './decimal-grid';
import { type DenseMatrix, readRow } from './dense-matrix';
import { KERNEL_BASE64 } from './kernel-binary';
import type { Combine } from './lines';

type Routine = (lines: number, weights: number, count: number, length: number, out: number) => void;

/** The kernel takes lines eight at a time. */
const GROUP = 8;
const PAGE_BYTES = 65536;

let compiled: WebAssembly.Module | undefined;

/**
 * Copies the lines into a WebAssembly memory of their own, which is collected with the result. Gives undefined where
 * there is no WebAssembly, no SIMD or no room. With a `grid`, it combines the lines times its scale, held as integers.
 */
export function kernelCombine(matrix: DenseMatrix, lines: 'rows' | 'columns', grid?: DecimalGrid): Combine | undefined {
  const { rows, columns } = matrix;
  const [count, length] = lines === 'rows' ? [rows, columns] : [columns, rows];
  const Store = !grid ? Float64Array : grid.largest < 2 ** 15 ? Int16Array : Int32Array;
  const padded = Math.ceil(length / 8) * 8;
  const slots = Math.ceil(count / GROUP) * GROUP;
  const lineBytes = padded * Store.BYTES_PER_ELEMENT;
  // The memory holds the lines, a line of zeros to fill the last group, the sums, the weights and the addresses.
  const sumsAt = (count + 1) * lineBytes;
  const weightsAt = sumsAt + 8 * padded;
  const addressesAt = weightsAt + 8 * slots;
  const kernel = instantiate(addressesAt + 4 * slots);
  if (!kernel) return undefined;

  const routine = kernel.exports[`combine${Store.name.replace('Array', '')}`] as Routine;
  const store = new Store(kernel.buffer, 0, count * padded);
  const sums = new Float64Array(kernel.buffer, sumsAt, length);
  const used = new Float64Array(kernel.buffer, weightsAt, slots);
  const addresses = new Uint32Array(kernel.buffer, addressesAt, slots);
  const [rowStride, columnStride] = lines === 'rows' ? [padded, 1] : [1, padded];
  const row = new Float64Array(columns);
  for (let i = 0; i < rows; i++) {
    readRow(matrix, i, row);
    storeRow(row, grid?.scale ?? 0, store, i * rowStride, columnStride);
  }

  return (weights, out) => {
    let taken = 0;
    for (let i = 0; i < count; i++) {
      used[taken] = weights[i];
      addresses[taken] = i * lineBytes;
      taken += +(weights[i] !== 0);
    }
    for (; taken % GROUP !== 0; taken++) {
      used[taken] = 0;
      addresses[taken] = count * lineBytes;
    }
    routine(addressesAt, weightsAt, taken, padded, sumsAt);
    out.set(sums);
  };
}

/** With a `scale` of 0 the entries stay as they are. */
function storeRow(row: Float64Array, scale: number, store: Record<number, number>, at: number, stride: number): void {
  for (let j = 0; j < row.length; j++, at += stride) store[at] = scale ? scaledEntry(row[j], scale) : row[j];
}

function instantiate(bytes: number): { exports: WebAssembly.Exports; buffer: ArrayBuffer } | undefined {
  try {
    compiled ??= new WebAssembly.Module(fromBase64(KERNEL_BASE64));
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    return { exports: new WebAssembly.Instance(compiled, { env: { memory } }).exports, buffer: memory.buffer };
  } catch {
    return undefined;
  }
}
