import { seededRandom } from '@kyfan/numerics';

export interface Traits {
  /** Of the Hessian of L(·, y). */
  condition?: number;
  /** Makes that Hessian singular, so that the equilibrium need not be unique. */
  singular?: boolean;
  /** Bounds and constraints that bind at no price, and constraints that repeat. */
  degenerate?: boolean;
  shared?: boolean;
  simplices?: boolean;
  /** Adds a convex own cost that is not quadratic, to a game given by formulas. */
  extra?: 'smooth' | 'kinked';
  /** Monotone, and in general not convex. */
  monotone?: boolean;
  /** Each variable, constraint and the costs get a unit of their own, up to this many powers of ten from 1. */
  decades?: number;
}

const range = (n: number) => [...Array(n).keys()];
const dot = (a: number[], b: number[]) => a.reduce((sum, v, j) => sum + v * b[j], 0);

/** A random convex game, built around an equilibrium that is chosen first. */
export function plantedGame(seed: number, traits: Traits = {}) {
  const random = seededRandom(seed);
  const chance = (p: number) => random.uniform() < p;
  const normals = (n: number) => range(n).map(() => random.normal());
  const power = () => 10 ** ((traits.decades ?? 0) * (2 * random.uniform() - 1));
  const sizes = range(2 + random.integer(4)).map(() => 1 + random.integer(4));
  const owner = sizes.flatMap((size, i) => Array(size).fill(i) as number[]);
  const all = range(owner.length);
  const blocks = sizes.map((_, i) => all.filter((j) => owner[j] === i));
  const isSimplex = sizes.map((size) => Boolean(traits.simplices) && size > 1 && chance(0.5));

  // H = J + Jᵀ − D is a sum of squares, so the game is convex whatever skew part J has.
  const rank = traits.singular ? random.integer(all.length) : all.length;
  const basis: number[][] = [];
  while (basis.length < rank) {
    const v = basis.reduce((v, b) => v.map((entry, j) => entry - dot(v, b) * b[j]), normals(all.length));
    basis.push(v.map((entry) => entry / Math.hypot(...v)));
  }
  const eigenvalues = range(rank).map((k) => (traits.condition ?? 10) ** (-k / Math.max(1, rank - 1)));
  const skewness = chance(0.3) ? 0 : 10 ** (2.5 * random.uniform() - 2);
  const noise = all.map(() => normals(all.length));
  const J = all.map((i) =>
    all.map((j) => {
      const h = basis.reduce((sum, b, k) => sum + eigenvalues[k] * b[i] * b[j], 0);
      return owner[i] === owner[j] ? h : (traits.monotone ? h : h / 2) + skewness * (noise[i][j] - noise[j][i]);
    }),
  );

  const multiplier = () => (traits.degenerate && chance(0.4) ? 0 : 0.1 + random.uniform());
  const x = normals(all.length);
  const [lower, upper, pull] = [x.map(() => -Infinity), x.map(() => Infinity), x.map(() => 0)];
  for (const j of all) {
    if (isSimplex[owner[j]]) {
      x[j] = j !== blocks[owner[j]][0] && chance(0.4) ? 0 : 0.1 + random.uniform();
      [lower[j], pull[j]] = [0, x[j] ? 0 : multiplier()];
      continue;
    }
    if (chance(0.6)) lower[j] = x[j] - 3 * random.uniform();
    if (chance(0.6)) upper[j] = x[j] + 3 * random.uniform();
    const atLower = chance(0.15);
    if (atLower) [lower[j], pull[j]] = [x[j], multiplier()];
    else if (chance(0.15)) [upper[j], pull[j]] = [x[j], -multiplier()];
  }
  for (const block of blocks.filter((_, i) => isSimplex[i])) {
    const total = block.reduce((sum, j) => sum + x[j], 0);
    for (const j of block) x[j] /= total;
  }

  const rows = range(traits.shared ? 1 + random.integer(4) : 0).map(() => {
    const a = normals(all.length).map((entry, j) => (j && chance(0.3) ? 0 : entry));
    const binds = chance(0.7);
    const equality = binds && chance(0.2);
    return { a, b: dot(a, x) + (binds ? 0 : random.uniform()), equality, price: binds ? multiplier() : 0 };
  });
  if (traits.degenerate && rows.length) rows.push({ ...rows[0], equality: false, price: 0 });
  const q = all.map((j) => pull[j] - dot(J[j], x) - rows.reduce((sum, { a, price }) => sum + price * a[j], 0));

  // The game is stated in variables u = unit·x.
  const unit = all.map((j) => (isSimplex[owner[j]] ? 1 : power()));
  const costUnit = power();
  const rowUnit = rows.map(power);
  const name = (j: number) => (isSimplex[owner[j]] ? `p${owner[j]}.x[${blocks[owner[j]].indexOf(j) + 1}]` : `x${j}`);
  const term = (j: number) => `(${name(j)}/${unit[j]})`;
  const extra = (j: number) => {
    const offset = `(${term(j)} - (${x[j]}))`;
    if (!traits.extra || chance(0.4)) return '';
    if (traits.extra === 'smooth') return chance(0.5) ? ` + ${offset}^4` : ` + exp(${offset}) - ${offset}`;
    return chance(0.5)
      ? ` + max(${random.uniform()}*${offset}, -${random.uniform()}*${offset})`
      : ` + max(0, ${offset} - 0.5)`;
  };
  const bounds = (j: number) => ({
    ...(lower[j] > -Infinity && { min: lower[j] * unit[j] }),
    ...(upper[j] < Infinity && { max: upper[j] * unit[j] }),
  });
  const cost = (j: number) =>
    `${term(j)}*(${q[j]} + ${all.map((k) => `(${owner[k] === owner[j] ? J[j][k] / 2 : J[j][k]})*${term(k)}`).join(' + ')})${extra(j)}`;
  const constraint = ({ a, b, equality }: (typeof rows)[number], k: number) =>
    `${all.map((j) => `(${rowUnit[k] * a[j]})*${term(j)}`).join(' + ')} ${equality ? '==' : '<='} ${rowUnit[k] * b}`;
  const spec = {
    players: blocks.map((block, i) => ({
      name: `p${i}`,
      variables: isSimplex[i]
        ? { x: { size: block.length, simplex: true } }
        : Object.fromEntries(block.map((j) => [name(j), bounds(j)])),
      cost: `${costUnit}*(${block.map(cost).join(' + ')})`,
    })),
    shared: Object.fromEntries(rows.map((row, k) => [`c${k}`, constraint(row, k)])),
  };

  type Answer = {
    players: { strategy: Record<string, number | number[]> }[];
    prices: Record<string, number | number[]>;
  };
  const profileOf = ({ players }: Answer) =>
    players.flatMap(({ strategy }) => Object.values(strategy).flat()).map((u, j) => u / unit[j]);
  return {
    spec,
    /** The planted equilibrium and its prices, in the game's units. */
    point: [...x.map((value, j) => value * unit[j]), ...rows.map(({ price }, k) => (price * costUnit) / rowUnit[k])],
    /** The distance from the planted equilibrium, in the original units. */
    distance: (answer: Answer) => Math.max(...profileOf(answer).map((value, j) => Math.abs(value - x[j]))),
    /** The largest breach of the KKT conditions in the original units, for a game with no `extra`. */
    breach(answer: Answer) {
      const y = profileOf(answer);
      const prices = Object.values(answer.prices).map((price, k) => ((price as number) * rowUnit[k]) / costUnit);
      const slope = all.map(
        (j) =>
          q[j] +
          dot(J[j], y) +
          dot(
            rows.map(({ a }) => a[j]),
            prices,
          ),
      );
      const level = blocks.map((block, i) => (isSimplex[i] ? Math.min(...block.map((j) => slope[j])) : 0));
      const moved = all.map((j) => Math.min(upper[j], Math.max(lower[j], y[j] - slope[j] + level[owner[j]])) - y[j]);
      const unmet = rows.map(({ a, b, equality }, k) =>
        equality ? b - dot(a, y) : Math.min(prices[k], b - dot(a, y)),
      );
      return Math.max(...[...moved, ...unmet].map(Math.abs)) / Math.max(1, ...y.map(Math.abs), ...prices.map(Math.abs));
    },
  };
}
