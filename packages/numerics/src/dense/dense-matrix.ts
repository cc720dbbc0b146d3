import { type DecimalGrid, decimalGrid } from './decimal-grid';

/** `less` is taken out of each of the rows `start` to `start + size - 1`. */
export interface Shift {
  start: number;
  size: number;
  less: Float64Array;
}

/** Row-major `entries`, less the `shifts`. Those are applied on the way, since a large copy costs more than its use. */
export interface DenseMatrix {
  rows: number;
  columns: number;
  entries: Float64Array;
  shifts?: Shift[];
}

/** Writes row i to the head of `out`. */
export function readRow({ columns, entries, shifts }: DenseMatrix, i: number, out: Float64Array): void {
  const less = shifts?.find(({ start, size }) => i >= start && i < start + size)?.less;
  const first = i * columns;
  if (less) for (let j = 0; j < columns; j++) out[j] = entries[first + j] - less[j];
  else out.set(entries.subarray(first, first + columns));
}

/** The entries with the shifts applied. They are the matrix's own if it has none. */
export function shiftedEntries(matrix: DenseMatrix): Float64Array {
  const { rows, columns, entries, shifts } = matrix;
  if (!shifts?.length) return entries;
  const shifted = new Float64Array(entries.length);
  for (let i = 0; i < rows; i++) readRow(matrix, i, shifted.subarray(i * columns));
  return shifted;
}

export interface Survey {
  nonzeros: number;
  largest: number;
}

export function survey(matrix: DenseMatrix): Survey {
  const row = new Float64Array(matrix.columns);
  const found = { nonzeros: 0, largest: 0 };
  for (let i = 0; i < matrix.rows; i++) {
    readRow(matrix, i, row);
    addToSurvey(row, found);
  }
  return found;
}

function addToSurvey(row: Float64Array, found: Survey): void {
  let { nonzeros, largest } = found;
  for (let j = 0; j < row.length; j++) {
    nonzeros += +(row[j] !== 0);
    if (Math.abs(row[j]) > largest) largest = Math.abs(row[j]);
  }
  Object.assign(found, { nonzeros, largest });
}

/** A difference of decimals is a decimal, though its double may be off by a rounding: 0.3 − 0.1 counts as 0.2. */
export function gridOf({ entries, shifts = [] }: DenseMatrix, { largest }: Survey): DecimalGrid | undefined {
  const parts = [entries, ...shifts.map(({ less }) => less)];
  const scale = parts.reduce((scale, part) => Math.max(scale, decimalGrid(part)?.scale ?? Infinity), 1);
  const whole = Math.round(largest * scale);
  return whole < 2 ** 31 ? { scale, largest: whole } : undefined;
}
