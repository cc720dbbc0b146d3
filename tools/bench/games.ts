/** Seeded generators. Each writes a game's files into a folder, and returns the numbers that it wrote. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '@kyfan/numerics';

type Random = ReturnType<typeof seededRandom>;
export type Rows = number[][];

export interface Market {
  file: string;
  /** The price at zero output. */
  intercept: number;
  firms: { c: number; d: number; capacity: number; emission: number }[];
  cap?: number;
}

/** The marginal costs are jacobian·x + linear. Strategies are mixes, or else lie in [−1, 1]. */
export interface LinearGame {
  file: string;
  sizes: number[];
  mixes: boolean;
  jacobian: Rows;
  linear: number[];
  shared?: { rows: Rows; max: number[] };
}

const list = <T>(length: number, entry: (k: number) => T): T[] => Array.from({ length }, (_, k) => entry(k));
const grid = (rows: number, columns: number, entry: (i: number, j: number) => number): Rows =>
  list(rows, (i) => list(columns, (j) => entry(i, j)));
const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));
const between = (random: Random, low: number, high: number, digits: number): number =>
  rounded(low + (high - low) * random.uniform(), digits);
const playerName = (i: number): string => `p${i + 1}`;

function write(folder: string, name: string, content: string | object): string {
  const file = join(folder, name);
  writeFileSync(file, `${typeof content === 'string' ? content : JSON.stringify(content)}\n`);
  return file;
}

/** Firms from a CSV table. The cap binds at every size: without it they emit about three times as much. */
export function cournot(folder: string, seed: number, size: number, capped = false): Market {
  const random = seededRandom(seed);
  const [intercept, cap] = [100, capped ? 30 : undefined];
  const firms = list(size, () => ({
    c: between(random, 1, 60, 2),
    d: between(random, 0.1, 1, 2),
    capacity: between(random, 2, 20, 2),
    emission: between(random, 0.2, 2, 2),
  }));
  const name = `cournot-${size}${capped ? '-capped' : ''}-seed${seed}`;
  const lines = firms.map((firm, i) => `firm${i + 1},${Object.values(firm).join()}`);
  write(folder, `${name}-firms.csv`, `name,c,d,capacity,emission\n${lines.join('\n')}`);
  const file = write(folder, `${name}.json`, {
    name: `Cournot market with ${size} firms`,
    parameters: { a: intercept },
    aggregates: { Q: 'sum(q)' },
    players: [
      {
        from: `${name}-firms.csv`,
        variables: { q: { min: 0, max: 'capacity' } },
        cost: 'c*q + d*q^2/2 - (a - Q)*q',
      },
    ],
    shared: capped ? { emissions: `sum(emission*q) <= ${cap}` } : undefined,
  });
  return { file, intercept, firms, cap };
}

/** A CSV matrix of whole payoffs from −99 to 99, or of real ones from −1 to 1. */
export function zeroSum(folder: string, seed: number, rows: number, columns: number, real = false): LinearGame {
  const random = seededRandom(seed);
  const payoffs = grid(rows, columns, () => (real ? between(random, -1, 1, 6) : random.integer(199) - 99));
  const n = rows + columns;
  const name = `matrix-${rows}x${columns}${real ? '-real' : ''}-seed${seed}.csv`;
  return {
    file: write(folder, name, payoffs.map((row) => row.join()).join('\n')),
    sizes: [rows, columns],
    mixes: true,
    jacobian: grid(n, n, (i, j) =>
      i < rows === j < rows ? 0 : i < rows ? -payoffs[i][j - rows] : payoffs[j][i - rows],
    ),
    linear: list(n, () => 0),
  };
}

/** Writes a game whose players have equally many coordinates in matrix form. */
function matrixForm(folder: string, name: string, game: Omit<LinearGame, 'file'>): LinearGame {
  const { sizes, mixes, jacobian, linear, shared } = game;
  const [size] = sizes;
  const part = <T>(whole: T[], i: number): T[] => whole.slice(i * size, (i + 1) * size);
  const blocksOf = (rows: Rows, owner?: number): Record<string, Rows> =>
    Object.fromEntries(
      sizes
        // The cost xᵀBx has the derivative 2Bx.
        .map((_, j) => [playerName(j), rows.map((row) => part(row, j).map((v) => (j === owner ? v / 2 : v)))] as const)
        .filter(([, block]) => block.flat().some(Boolean)),
    );
  const file = write(folder, `${name}.json`, {
    name,
    players: sizes.map((_, i) => ({
      name: playerName(i),
      variables: { x: mixes ? { size, simplex: true } : { size, min: -1, max: 1 } },
      cost: { linear: part(linear, i), blocks: blocksOf(part(jacobian, i), i) },
    })),
    shared: shared && { limits: { blocks: blocksOf(shared.rows), max: shared.max } },
  });
  return { file, ...game };
}

/** Every pair of players plays a zero-sum matrix game. */
export function polymatrix(folder: string, seed: number, players: number, size: number): LinearGame {
  const random = seededRandom(seed);
  const n = players * size;
  const a = grid(n, n, () => random.integer(99) - 49);
  return matrixForm(folder, `polymatrix-${players}x${size}-seed${seed}`, {
    sizes: list(players, () => size),
    mixes: true,
    jacobian: grid(n, n, (i, j) => (Math.floor(i / size) === Math.floor(j / size) ? 0 : a[i][j] - a[j][i])),
    linear: list(n, () => 0),
  });
}

const QUADRATIC = {
  symmetric: { players: 10, skew: 0, constraints: 0 },
  skew: { players: 10, skew: 3, constraints: 0 },
  shared: { players: 12, skew: 1, constraints: 20 },
};

/** Convex by construction: J + Jᵀ − D = GGᵀ/n + 0.01·I, whatever the skew part of J. */
export function quadratic(folder: string, seed: number, kind: keyof typeof QUADRATIC): LinearGame {
  const random = seededRandom(seed);
  const { players, skew, constraints } = QUADRATIC[kind];
  const size = 5;
  const n = players * size;
  const [g, k] = list(2, () => grid(n, n, () => random.normal() / Math.sqrt(n)));
  const hessian = grid(n, n, (i, j) => g[i].reduce((sum, v, l) => sum + v * g[j][l], i === j ? 0.01 : 0));
  const entry = (i: number, j: number): number =>
    Math.floor(i / size) === Math.floor(j / size) ? hessian[i][j] : hessian[i][j] / 2 + skew * (k[i][j] - k[j][i]);
  const rows = grid(constraints, n, () => rounded(random.normal(), 2));
  return matrixForm(folder, `quadratic-${kind}-seed${seed}`, {
    sizes: list(players, () => size),
    mixes: false,
    jacobian: grid(n, n, (i, j) => rounded(entry(i, j), 5)),
    linear: list(n, () => rounded(2 * random.normal(), 3)),
    shared: constraints ? { rows, max: rows.map(() => between(random, 0.1, 1, 2)) } : undefined,
  });
}

/** The families on which rounds are counted. */
export const FAMILIES: Record<string, (folder: string, seed: number) => Market | LinearGame> = {
  'cournot-50': (folder, seed) => cournot(folder, seed, 50),
  'cournot-500': (folder, seed) => cournot(folder, seed, 500),
  'cournot-100-capped': (folder, seed) => cournot(folder, seed, 100, true),
  'matrix-30x40': (folder, seed) => zeroSum(folder, seed, 30, 40),
  'matrix-100x100': (folder, seed) => zeroSum(folder, seed, 100, 100),
  'polymatrix-5x10': (folder, seed) => polymatrix(folder, seed, 5, 10),
  'quadratic-symmetric': (folder, seed) => quadratic(folder, seed, 'symmetric'),
  'quadratic-skew': (folder, seed) => quadratic(folder, seed, 'skew'),
  'quadratic-shared': (folder, seed) => quadratic(folder, seed, 'shared'),
};

/**
 * Players on a random graph, the union of degree/2 cycles. The game is convex: J + Jᵀ − D has 2 on its diagonal, and
 * at most 1.8 in the rest of each row.
 */
export function sparseNetwork(
  folder: string,
  seed: number,
  size: number,
  degree: number,
): { file: string; edges: number } {
  const random = seededRandom(seed);
  const neighbours = list(size, () => new Set<number>());
  for (let cycle = 0; cycle < degree / 2; cycle++) {
    const keys = list(size, () => random.uniform());
    const order = list(size, (i) => i).sort((i, j) => keys[i] - keys[j]);
    order.forEach((i, k) => {
      const j = order[(k + 1) % size];
      neighbours[i].add(j);
      neighbours[j].add(i);
    });
  }
  const block = (j: number): [string, Rows] => [playerName(j), [[between(random, -0.9 / degree, 0.9 / degree, 6)]]];
  const file = write(folder, `network-${size}-degree${degree}-seed${seed}.json`, {
    name: `Network of ${size} players`,
    players: neighbours.map((others, i) => ({
      name: playerName(i),
      variables: { x: { size: 1, min: -1, max: 1 } },
      cost: {
        linear: [rounded(2 * random.normal(), 3)],
        blocks: { [playerName(i)]: [[1]], ...Object.fromEntries([...others].map(block)) },
      },
    })),
  });
  return { file, edges: neighbours.reduce((sum, others) => sum + others.size, 0) / 2 };
}

/** Players who compute long: each fits a logistic loss of many terms, and plays zero-sum with its two neighbours. */
export function heavy(folder: string, seed: number, size: number, terms: number): { file: string } {
  const random = seededRandom(seed);
  const term = (): string => `log(1 + exp(${between(random, -3, 3, 3)}*x - ${between(random, 0, 2, 3)}))`;
  const file = write(folder, `heavy-${size}x${terms}-seed${seed}.json`, {
    name: `${size} players with ${terms} terms each`,
    players: list(size, (i) => ({
      name: playerName(i),
      variables: { x: { min: -5, max: 5 } },
      cost:
        `(${list(terms, term).join(' + ')})/${terms} + 0.05*(x - ${between(random, 1, 9, 2)})^2` +
        ` + x*(${playerName((i + 1) % size)}.x - ${playerName((i + size - 1) % size)}.x)`,
    })),
  });
  return { file };
}
