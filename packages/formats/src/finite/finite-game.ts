import { parse } from 'node:path';
import type { CostDescription, DenseBlock, Game, MatrixCost, PublicPlayer, TableCost } from '@kyfan/game';
import { readPayoffs } from '../tables/matrix';
import type { TableOptions } from '../tables/table-options';

/** A player who mixes `size` pure strategies. */
export interface FinitePlayer {
  name: string;
  size: number;
  labels?: string[];
}

/** Each player maximizes over its one variable `mix`, and reads all the others' mixes. */
export function finiteGame(name: string, finite: FinitePlayer[], costs: CostDescription[]): Game {
  const dimension = finite.reduce((sum, { size }) => sum + size, 0);
  let next = 0;
  const players = finite.map(({ name, size, labels }): PublicPlayer => {
    const offset = next;
    next += size;
    const each = (value: number): number[] => new Array<number>(size).fill(value);
    return {
      name,
      variables: [
        { name: 'mix', size, vector: true, simplex: true, labels: labels ?? each(1).map((_, k) => String(k + 1)) },
      ],
      offset,
      lower: each(0),
      upper: each(1),
      start: each(NaN),
      constraints: [],
      weight: 1,
      maximizes: true,
      reads: Array.from({ length: dimension - size }, (_, k) => (k < offset ? k : k + size)),
    };
  });
  return { public: { name, dimension, players, aggregates: [], shared: [] }, costs };
}

/**
 * The same cost as Σⱼ xᵢᵀ Bᵢⱼ xⱼ, if it has that form. With c(a) the cost of a when all others play their first
 * strategy, Bᵢⱼ(a, b) is the change from c(a) when j alone moves to b, and the first block carries c(a) too.
 */
export function asPairwise({ shape, position, costs }: TableCost): MatrixCost | undefined {
  const rows = shape[position];
  if (shape.length === 1) return { kind: 'matrix', linear: Array.from(costs), blocks: [] };
  const strides = shape.map((_, j) => shape.slice(0, j).reduce((product, size) => product * size, 1));
  const others = [...shape.keys()].filter((j) => j !== position);
  const blocks: MatrixCost['blocks'] = [];
  let input = 0;
  for (const j of others) {
    const columns = shape[j];
    const entries = new Float64Array(rows * columns);
    for (let a = 0; a < rows; a++) {
      const base = a * strides[position];
      const carried = j === others[0] ? 0 : costs[base];
      for (let b = 0; b < columns; b++) entries[a * columns + b] = costs[base + b * strides[j]] - carried;
    }
    blocks.push({ input, matrix: { rows, columns, entries } });
    input += columns;
  }
  for (let profile = 0; others.length > 1 && profile < costs.length; profile++) {
    const pick = (j: number): number => Math.floor(profile / strides[j]) % shape[j];
    const a = pick(position);
    let sum = 0;
    let size = Math.abs(costs[a * strides[position]]);
    others.forEach((j, k) => {
      const term = blocks[k].matrix.entries[a * shape[j] + pick(j)];
      sum += term;
      size += Math.abs(term);
    });
    // Payoffs such as 0.1 and 1/3 were rounded when they were read; nothing beyond that is forgiven.
    if (!(Math.abs(sum - costs[profile]) <= shape.length * Number.EPSILON * size && size < Infinity)) return undefined;
  }
  return { kind: 'matrix', linear: new Array<number>(rows).fill(0), blocks };
}

function against(matrix: DenseBlock): MatrixCost {
  return { kind: 'matrix', linear: new Array<number>(matrix.rows).fill(0), blocks: [{ input: 0, matrix }] };
}

/** `sign` times the transpose. It goes a few rows at a time, so that what it writes stays in the cache. */
function transposed(entries: Float64Array, rows: number, columns: number, sign: number): Float64Array {
  const transpose = new Float64Array(entries.length);
  for (let top = 0; top < rows; top += 16) {
    const bottom = Math.min(rows, top + 16);
    for (let c = 0; c < columns; c++) {
      for (let r = top; r < bottom; r++) transpose[c * rows + r] = sign * entries[r * columns + c] + 0;
    }
  }
  return transpose;
}

function negate(entries: Float64Array): void {
  for (let k = 0; k < entries.length; k++) entries[k] = 0 - entries[k];
}

/** The game in which `row` gets A and `column` gets B, which is −A unless the cells are pairs. The costs are −xᵀAy and −yᵀBᵀx. */
export function matrixGame(path: string, options: TableOptions = {}): Game {
  const { rows, columns, entries, second, rowLabels, columnLabels, corner } = readPayoffs(path, options);
  if (corner?.toLowerCase() === 'name' && !second && !options.labels) {
    options.onWarning?.(
      `${path}: this is read as a zero-sum matrix, but its column "${corner}" suggests a table of players. If it is one, give the game file that names it in "from"`,
    );
  }
  const transpose = transposed(second ?? entries, rows, columns, second ? -1 : 1);
  negate(entries);
  const players = [
    { name: 'row', size: rows, labels: rowLabels },
    { name: 'column', size: columns, labels: columnLabels },
  ];
  const costs = [against({ rows, columns, entries }), against({ rows: columns, columns: rows, entries: transpose })];
  return finiteGame(parse(path).name, players, costs);
}
