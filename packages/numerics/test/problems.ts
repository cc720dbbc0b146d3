import {
  type Random,
  type Restriction,
  type SetDescription,
  type SmoothFunction,
  type RankOneTerm,
  axpy,
  dot,
  linearFunction,
  norm,
  seededRandom,
} from '../src';
import { expandTerms, HessianSum } from '../src/qp/hessian';

export interface Recipe {
  /** The most coordinates and rows in a block. */
  size: number;
  rows: number;
  /** Independent blocks, with a few rows across them. */
  blocks?: number;
  /** The decades, either way, over which the weights vary; and those for the units of variables and rows. */
  weights?: number;
  units?: number;
  lowRank?: number;
  curves?: number;
}

export interface Problem {
  description: SetDescription;
  /** A point of the set. */
  inside: Float64Array;
  /** The natural size of each coordinate. */
  unit: Float64Array;
  v: Float64Array;
  metric: Float64Array;
  lowRank: RankOneTerm[];
  random: Random;
}

/** Σ fₖ(rowₖ·x) + constant, where each f gives its value and two derivatives. */
export function ridgeSum(
  index: number[],
  terms: { row: number[]; f: (t: number) => number[] }[],
  constant: number,
): SmoothFunction {
  const at = (x: Float64Array) => terms.map(({ row, f }) => f(row.reduce((sum, a, k) => sum + a * x[index[k]], 0)));
  return {
    index,
    linear: false,
    value: (x) => at(x).reduce((sum, [value]) => sum + value, constant),
    gradient(x) {
      const gradient = new Float64Array(index.length);
      at(x).forEach(([, slope], t) => terms[t].row.forEach((a, k) => a && (gradient[k] += a * slope)));
      return gradient;
    },
    hessian(x) {
      const sum = new HessianSum(index.length);
      at(x).forEach(([, , bend], t) => {
        const { row } = terms[t];
        const term = { row: { index: [...row.keys()], value: row }, slope: bend };
        sum.add(expandTerms({ diagonal: new Float64Array(index.length), lowRank: [term] }));
      });
      return sum.finish();
    },
  };
}

export const SHAPES = {
  square: (t: number) => [t * t, 2 * t, 2],
  quartic: (t: number) => [t ** 4, 4 * t ** 3, 12 * t * t],
  exp: (t: number) => [Math.exp(t), Math.exp(t), Math.exp(t)],
  hyperbola: (t: number) => [Math.hypot(1, t), t / Math.hypot(1, t), Math.hypot(1, t) ** -3],
  log: (t: number) => [-Math.log(t), -1 / t, t ** -2],
  root: (t: number) => [-Math.sqrt(t), -0.5 / Math.sqrt(t), 0.25 * t ** -1.5],
  entropy: (t: number) => [t * Math.log(t), Math.log(t) + 1, 1 / t],
  power: (t: number) => [t ** 1.5, 1.5 * Math.sqrt(t), 0.75 / Math.sqrt(t)],
};

/** A set built around a known point, with many rows through it, and repeated, opposed, dependent and zero rows. */
export function randomProblem(seed: number, recipe: Recipe): Problem {
  const random = seededRandom(seed);
  const chance = (p: number) => random.uniform() < p;
  const pick = <T>(items: T[]) => items[random.integer(items.length)];
  const spread = (decades = 0) => 10 ** (decades * (2 * random.uniform() - 1));
  const whole = chance(0.5);
  const number = () => (whole ? random.integer(5) - 2 : random.normal());
  const [lower, upper, inside, unit]: number[][] = [[], [], [], []];
  const description: SetDescription = { lower, upper, simplices: [], restrictions: [] };

  function addCoordinates(count: number) {
    for (const end = lower.length + count; lower.length < end;) {
      if (chance(0.12)) {
        const size = 1 + random.integer(Math.min(6, end - lower.length));
        const mix = Array.from({ length: size }, (_, k) => (k === 0 ? 1 : Math.max(0, number())));
        description.simplices.push({ start: lower.length, size });
        for (const share of mix) addCoordinate(0, share / mix.reduce((a, b) => a + b), 1, 1);
      } else {
        const at = number();
        const room = () => pick([0, 1, 1, 2 * random.uniform(), Infinity, Infinity]);
        addCoordinate(chance(0.3) && at > 0 ? 0 : at - room(), at, at + room(), spread(recipe.units));
      }
    }
  }

  function addCoordinate(low: number, at: number, high: number, size: number) {
    lower.push(low * size);
    inside.push(at * size);
    upper.push(high * size);
    unit.push(size);
  }

  const range = (from: number, to: number) => Array.from({ length: to - from }, (_, k) => from + k);

  function addRows(from: number, count: number, coupling = false) {
    const coordinates = range(from, lower.length);
    const made: number[][] = [];
    const density = pick([0.2, 0.5, 1]);
    const tight = pick([0.1, 0.5, 1]);
    const equalities = pick([0, 0.1, 0.3]);
    while (made.length < count) {
      let row = coordinates.map(() => (chance(density) ? number() : 0));
      const simplex = pick(description.simplices);
      if (made.length > 0 && chance(0.3)) {
        const [a, b, sign, mix] = [pick(made), pick(made), pick([1, -1]), pick([0, 0, 1, -1])];
        row = a.map((entry, k) => sign * entry + mix * b[k]);
      } else if (simplex?.start >= from && chance(0.1)) {
        row = coordinates.map((j) => +(j >= simplex.start && j < simplex.start + simplex.size));
      }
      made.push(row);
      const size = spread(recipe.units);
      const index = coordinates.filter((j) => row[j - from] !== 0 || chance(0.05));
      const value = index.map((j) => (row[j - from] * size) / unit[j]);
      const equality = chance(equalities);
      const slack = equality || chance(tight) ? 0 : size * Math.abs(number());
      const level = index.reduce((sum, j, k) => sum + value[k] * inside[j], slack);
      description.restrictions.push({ g: linearFunction({ index, value }, -level), equality, coupling });
    }
  }

  function addCurve(from: number) {
    const index = range(from, lower.length).filter((j) => j === from || chance(0.7));
    const separable = chance(0.5);
    const terms = index.map((j, k) => {
      const singular = lower[j] === 0 && inside[j] > 0 && chance(0.7);
      const row = index.map((other, i) => (i === k ? 1 : separable || singular ? 0 : number() / 2) / unit[other]);
      const { square, quartic, exp, hyperbola, log, root, entropy, power } = SHAPES;
      return { row, f: pick(singular ? [log, root, entropy, power] : [square, square, quartic, exp, hyperbola]) };
    });
    const level = ridgeSum(index, terms, 0).value(Float64Array.from(inside)) + 0.01 + random.uniform();
    description.restrictions.push({ g: ridgeSum(index, terms, -level), equality: false });
  }

  for (let block = 0; block < (recipe.blocks ?? 1); block++) {
    const from = lower.length;
    addCoordinates(1 + random.integer(recipe.size));
    addRows(from, random.integer(recipe.rows + 1));
    for (let count = recipe.curves ? 1 + random.integer(recipe.curves) : 0; count > 0; count--) addCurve(from);
  }
  if (recipe.blocks) addRows(0, random.integer(4), true);

  const distance = pick([0.01, 1, 1, 3, recipe.curves ? 10 : 1000]);
  const lowRank = range(0, random.integer((recipe.lowRank ?? 0) + 1)).map(() => {
    const index = range(0, lower.length).filter(() => chance(0.7));
    return { row: { index, value: index.map((j) => number() / unit[j]) }, slope: spread(6), target: number() };
  });
  return {
    description,
    inside: Float64Array.from(inside),
    unit: Float64Array.from(unit),
    v: Float64Array.from(inside, (at, j) => at + distance * number() * unit[j]),
    metric: Float64Array.from(unit, (size) => spread(recipe.weights) / size ** 2),
    lowRank,
    random,
  };
}

/** Row-major, scaled like the problem's metric, and with eigenvalues over so many decades before that. */
export function randomHessian({ metric, random }: Problem, decades: number): Float64Array {
  const n = metric.length;
  const axes: Float64Array[] = [];
  const hessian = new Float64Array(n * n);
  while (axes.length < n) {
    const axis = metric.map(() => random.normal());
    for (const other of axes) axpy(-dot(axis, other), other, axis);
    const length = norm(axis);
    axes.push(axis.map((entry) => entry / length));
    const scaled = axis.map((entry, j) => (entry / length) * Math.sqrt(metric[j]));
    const eigenvalue = 10 ** (-decades * (axes.length <= 2 ? axes.length - 1 : random.uniform()));
    scaled.forEach((entry, i) => axpy(eigenvalue * entry, scaled, hessian.subarray(i * n, i * n + n)));
  }
  return hessian;
}

/** The seeds among the first `count` for which `error` exceeds `limit`. KYFAN_SEEDS multiplies the count. */
export function failingSeeds(count: number, limit: number, error: (seed: number) => number): string[] {
  const seeds = Array.from({ length: count * Number(process.env.KYFAN_SEEDS ?? 1) }, (_, seed) => seed);
  return seeds.flatMap((seed) => {
    const found = error(seed);
    return found <= limit ? [] : `seed ${seed}: ${found}`;
  });
}

export const vector = (...entries: number[]) => Float64Array.from(entries);

/** row·x <= bound */
export function atMost(row: number[], bound: number): Restriction {
  return { g: linearFunction({ index: row.map((_, j) => j), value: row }, -bound), equality: false };
}

/** Σ ((xⱼ − centerⱼ)/axisⱼ)² <= level */
export function ellipsoid(center: number[], level: number, axes = center.map(() => 1)): Restriction {
  const terms = center.map((at, j) => ({
    row: center.map((_, k) => +(j === k) / axes[j]),
    f: (t: number) => SHAPES.square(t - at / axes[j]),
  }));
  return { g: ridgeSum([...center.keys()], terms, -level), equality: false };
}

export function within(
  dimension: number,
  lower: number,
  upper: number,
  ...restrictions: Restriction[]
): SetDescription {
  return { lower: Array(dimension).fill(lower), upper: Array(dimension).fill(upper), simplices: [], restrictions };
}
