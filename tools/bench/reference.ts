/** Centralized solvers and checks that share no code with kyfan. */
import type { Result } from '@kyfan/game';
import type { LinearGame, Market } from './games';

type Vector = Float64Array;

/** Marginal costs matrix·z + constant, where z is the profile followed by the shared constraints' prices. */
interface Problem {
  matrix: number[][];
  constant: number[];
  project(z: Vector): void;
}

/** The distance of a profile from the equilibrium, or for mixes the largest regret over the payoff range. */
export type ErrorMeasure = (profile: Vector) => number;

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));
const zeros = (length: number): number[] => new Array(length).fill(0);

export function profileOf(result: Result): Vector {
  return Float64Array.from(result.players.flatMap(({ strategy }) => Object.values(strategy).flat()));
}

/** The largest difference, relative to the largest entry wanted if that exceeds 1. */
export function distance(got: ArrayLike<number>, wanted: ArrayLike<number>): number {
  let [difference, size] = [0, 1];
  for (let k = 0; k < wanted.length; k++) {
    difference = Math.max(difference, Math.abs(got[k] - wanted[k]));
    size = Math.max(size, Math.abs(wanted[k]));
  }
  return difference / size;
}

/** Where a falling function crosses 0, or `low` if it starts below. */
function root(falling: (t: number) => number, low: number, high: number): number {
  if (falling(low) <= 0) return low;
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    [low, high] = falling(middle) > 0 ? [middle, high] : [low, middle];
  }
  return low;
}

/** Given the total Q and the cap's price, each output follows from c + dq + q − (a − Q) + price·emission = 0. */
export function marketEquilibrium({ firms, intercept, cap = Infinity }: Market): number[] {
  const output = ({ c, d, capacity, emission }: Market['firms'][number], total: number, price: number): number =>
    clamp((intercept - total - c - price * emission) / (1 + d), 0, capacity);
  const outputs = (price: number): number[] => {
    const total = root((t) => firms.reduce((sum, firm) => sum + output(firm, t, price), -t), 0, intercept);
    return firms.map((firm) => output(firm, total, price));
  };
  const excess = (price: number): number => outputs(price).reduce((sum, q, i) => sum + q * firms[i].emission, -cap);
  return outputs(root(excess, 0, 10 * intercept));
}

const transposed = (square: number[][]): number[][] => square.map((_, j) => square.map((row) => row[j]));

/** Returns z ↦ matrix·z + constant, which skips the zeros in z and those at both ends of each column. */
function affine(matrix: number[][], constant: number[]): (z: Vector, out: Vector) => void {
  const whole = transposed(matrix);
  const first = whole.map((column) => Math.max(0, column.findIndex(Boolean)));
  const columns = whole.map((column, j) =>
    Float64Array.from(column.slice(first[j], column.findLastIndex(Boolean) + 1)),
  );
  return (z, out) => {
    out.set(constant);
    for (let j = 0; j < columns.length; j++) {
      const factor = z[j];
      if (factor === 0) continue;
      const column = columns[j];
      const offset = first[j];
      for (let i = 0; i < column.length; i++) out[offset + i] += factor * column[i];
    }
  };
}

/** By power iteration on JᵀJ. */
function spectralNorm(matrix: number[][]): number {
  const n = matrix.length;
  const [times, transposeTimes] = [matrix, transposed(matrix)].map((rows) => affine(rows, zeros(n)));
  const [v, w] = [Float64Array.from(matrix, (_, k) => Math.sin(k + 1)), new Float64Array(n)];
  for (let step = 0; step < 200; step++) {
    const length = Math.hypot(...v);
    times(
      v.map((entry) => entry / length),
      w,
    );
    transposeTimes(w, v);
  }
  return Math.hypot(...w);
}

/** Extragradient from the feasible point nearest to 0, at the step 0.9/‖J‖. Each call takes two rounds. */
function extragradient({ matrix, constant, project }: Problem): () => Vector {
  const [step, marginal] = [0.9 / spectralNorm(matrix), affine(matrix, constant)];
  const [z, trial, slope] = [0, 1, 2].map(() => new Float64Array(constant.length));
  function move(at: Vector, out: Vector): void {
    marginal(at, slope);
    for (let k = 0; k < z.length; k++) out[k] = z[k] - step * slope[k];
    project(out);
  }
  project(z);
  return () => {
    move(z, trial);
    move(trial, z);
    return z;
  };
}

/** Adds the prices of rows·x <= max to a game on [−1, 1]ⁿ, with each row scaled to length 1. */
function priced({ jacobian, linear, shared }: LinearGame): Problem {
  const lengths = shared?.rows.map((row) => Math.hypot(...row)) ?? [];
  const rows = lengths.map((length, k) => shared!.rows[k].map((entry) => entry / length));
  const max = lengths.map((length, k) => shared!.max[k] / length);
  return {
    matrix: [
      ...jacobian.map((row, j) => [...row, ...rows.map((constraint) => constraint[j])]),
      ...rows.map((row) => [...row.map((entry) => -entry), ...zeros(rows.length)]),
    ],
    constant: [...linear, ...max],
    project(z) {
      for (let k = 0; k < z.length; k++) z[k] = k < linear.length ? clamp(z[k], -1, 1) : Math.max(0, z[k]);
    },
  };
}

function boxEquilibrium(game: LinearGame): Vector {
  // These games are strongly monotone, and extragradient reaches rounding error in a small part of this many steps.
  const iterate = extragradient(priced(game));
  for (let step = 0; step < 20_000; step++) iterate();
  return iterate().slice(0, game.linear.length);
}

function regretMeasure({ sizes, jacobian, linear }: LinearGame): ErrorMeasure {
  const spans = sizes.map((size, i) => ({ size, start: sizes.slice(0, i).reduce((a, b) => a + b, 0) }));
  const entries = sizes.length === 2 ? jacobian.slice(0, sizes[0]).map((row) => row.slice(sizes[0])) : jacobian;
  const range = Math.max(...entries.map((r) => Math.max(...r))) - Math.min(...entries.map((r) => Math.min(...r)));
  const [marginal, costs] = [affine(jacobian, linear), new Float64Array(linear.length)];
  return (z) => {
    marginal(z, costs);
    const regrets = spans.map(({ start, size }) => {
      let [expected, best, total] = [0, Infinity, 0];
      for (let k = start; k < start + size; k++) {
        expected += z[k] * costs[k];
        best = Math.min(best, costs[k]);
        total += z[k] >= -1e-12 ? z[k] : NaN;
      }
      return Math.abs(total - 1) < 1e-9 ? expected - best * total : Infinity;
    });
    return Math.max(...regrets) / range;
  };
}

export function errorMeasure(game: Market | LinearGame): ErrorMeasure {
  if (!('firms' in game) && game.mixes) return regretMeasure(game);
  const equilibrium = 'firms' in game ? marketEquilibrium(game) : boxEquilibrium(game);
  return (profile) => distance(profile, equilibrium);
}
