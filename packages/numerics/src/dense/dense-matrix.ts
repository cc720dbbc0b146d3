import { pick } from './vectors';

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

/** What is taken out of row i, if anything. */
export function shiftOf({ shifts }: DenseMatrix, i: number): Float64Array | undefined {
  return shifts?.find(({ start, size }) => i >= start && i < start + size)?.less;
}

/** Writes row i to the head of `out`. */
export function readRow(matrix: DenseMatrix, i: number, out: Float64Array): void {
  const { columns, entries } = matrix;
  const less = shiftOf(matrix, i);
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

/** A copy of these rows and columns, with the shifts applied. */
export function blockOf(matrix: DenseMatrix, rows: Int32Array, columns: Int32Array): DenseMatrix {
  const entries = new Float64Array(rows.length * columns.length);
  const row = new Float64Array(matrix.columns);
  rows.forEach((i, r) => {
    readRow(matrix, i, row);
    pick(row, columns, entries.subarray(r * columns.length));
  });
  return { rows: rows.length, columns: columns.length, entries };
}

export interface Survey {
  nonzeros: number;
  largest: number;
}

export function survey(matrix: DenseMatrix): Survey {
  const found = { nonzeros: 0, largest: 0 };
  const none = new Float64Array(matrix.columns);
  for (let i = 0; i < matrix.rows; i++)
    addToSurvey(matrix.entries, i * matrix.columns, shiftOf(matrix, i) ?? none, found);
  return found;
}

function addToSurvey(entries: Float64Array, first: number, less: Float64Array, found: Survey): void {
  let { nonzeros, largest } = found;
  for (let j = 0; j < less.length; j++) {
    const size = Math.abs(entries[first + j] - less[j]);
    nonzeros += +(size !== 0);
    if (size > largest) largest = size;
  }
  Object.assign(found, { nonzeros, largest });
}
