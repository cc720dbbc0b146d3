import { fromBase64 } from '../base64';
import { type DenseMatrix, shiftOf } from './dense-matrix';
import { KERNEL_BASE64 } from './kernel-binary';
import { type Arithmetic, type Combine, GROUP } from './lines';
import { divisor, type Store, TYPES } from './store';

type Routine = (store: number, lines: number, weights: number, count: number, length: number, out: number) => void;
type Kernel = Record<Arithmetic, Routine> & {
  put(store: number, row: number, less: number, length: number, scale: number, to: number, stride: number): void;
  choose(weights: number, count: number, lineBytes: number, lines: number): number;
  divide(sums: number, length: number, divisor: number): void;
};

const PAGE_BYTES = 65536;

let compiled: WebAssembly.Module | undefined;

/**
 * Copies the lines, times the store's scale, into a WebAssembly memory of their own, which is collected with the result.
 * Gives undefined where there is no WebAssembly, no SIMD or no room.
 */
export function kernelCombine(
  matrix: DenseMatrix,
  lines: 'rows' | 'columns',
  { Type, scale }: Store,
): Combine | undefined {
  const { rows, columns, entries } = matrix;
  const [count, length] = lines === 'rows' ? [rows, columns] : [columns, rows];
  const padded = Math.ceil(length / 8) * 8;
  const slots = Math.ceil(count / GROUP) * GROUP;
  const lineBytes = padded * Type.BYTES_PER_ELEMENT;
  // The memory holds the lines, a line of zeros to fill the last group, the sums, the weights, a row and its shift on
  // their way in, and the addresses.
  const sumsAt = (count + 1) * lineBytes;
  const weightsAt = sumsAt + 8 * padded;
  const rowAt = weightsAt + 8 * slots;
  const lessAt = rowAt + 8 * columns;
  const addressesAt = lessAt + 8 * columns;
  const instance = instantiate(addressesAt + 4 * slots);
  if (!instance) return undefined;

  const { kernel, buffer } = instance;
  const store = TYPES.indexOf(Type);
  const [row, less] = [rowAt, lessAt].map((at) => new Float64Array(buffer, at, columns));
  const [rowStride, columnStride] =
    lines === 'rows' ? [lineBytes, Type.BYTES_PER_ELEMENT] : [Type.BYTES_PER_ELEMENT, lineBytes];
  for (let i = 0; i < rows; i++) {
    const shift = shiftOf(matrix, i);
    if (shift) less.set(shift);
    else less.fill(0);
    row.set(entries.subarray(i * columns, (i + 1) * columns));
    kernel.put(store, rowAt, lessAt, columns, scale, i * rowStride, columnStride);
  }

  const [sums, given] = [new Float64Array(buffer, sumsAt, length), new Float64Array(buffer, weightsAt, count)];
  return (weights, out, arithmetic) => {
    given.set(weights.subarray(0, count));
    const taken = kernel.choose(weightsAt, count, lineBytes, addressesAt);
    kernel[arithmetic](store, addressesAt, weightsAt, taken, padded, sumsAt);
    if (scale !== 1) kernel.divide(sumsAt, padded, divisor(scale, arithmetic));
    out.set(sums);
  };
}

function instantiate(bytes: number): { kernel: Kernel; buffer: ArrayBuffer } | undefined {
  try {
    compiled ??= new WebAssembly.Module(fromBase64(KERNEL_BASE64));
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return { kernel: exports as unknown as Kernel, buffer: memory.buffer };
  } catch {
    return undefined;
  }
}
