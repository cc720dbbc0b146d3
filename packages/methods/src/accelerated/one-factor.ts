/*
 * Fits a one-factor model to a symmetric matrix with a unit diagonal, of which only a few products are known. As in
 * factor analysis, entry (j, k) off the diagonal is taken to be aⱼaₖ, for loadings a between −1 and 1.
 */
import { axpy, dot } from '@kyfan/numerics';

/** A move s, and what the entries off the diagonal make of it. Its length is its weight in a fit. */
export interface Pair {
  move: Float64Array;
  pull: Float64Array;
}

const MOST_STEPS = 20;
/** A fit ends when a step leaves more than this part of the misfit. */
const STALLED = 0.9;
/** Keeps a step short in directions of which the pairs say nothing. */
const RIDGE = 1e-10;

/** Writes the model's pull, (aaᵀ − diag a²)s. */
export function pullOf(loadings: Float64Array, move: Float64Array, out: Float64Array): Float64Array {
  const along = dot(loadings, move);
  for (let j = 0; j < out.length; j++) out[j] = loadings[j] * (along - loadings[j] * move[j]);
  return out;
}

/** The length of what the model leaves of the pulls. */
export function misfitOf(loadings: Float64Array, pairs: Pair[]): number {
  let square = 0;
  for (const { move, pull } of pairs) {
    const along = dot(loadings, move);
    for (let j = 0; j < move.length; j++) square += (pull[j] - loadings[j] * (along - loadings[j] * move[j])) ** 2;
  }
  return Math.sqrt(square);
}

/** Loadings of one size with the signs of `pattern`, at the size that fits best. */
export function evenLoadings(pattern: Float64Array, pairs: Pair[]): Float64Array {
  const [signs, unit] = [pattern.map(Math.sign), pattern.slice()];
  let [product, square] = [0, 0];
  for (const { move, pull } of pairs) {
    pullOf(signs, move, unit);
    product += dot(unit, pull);
    square += dot(unit, unit);
  }
  const size = Math.min(1, Math.sqrt(product / square)) || 0;
  return signs.map((sign) => size * sign);
}

/** Improves the loadings in place by damped Gauss–Newton steps until the misfit is `enough`, and gives the misfit. */
export function improve(loadings: Float64Array, pairs: Pair[], enough: number): number {
  let misfit = misfitOf(loadings, pairs);
  const trial = loadings.slice();
  for (let steps = 0; steps < MOST_STEPS && misfit > enough; steps++) {
    const step = gaussNewtonStep(loadings, pairs);
    let reached = Infinity;
    for (let share = 1; share > 0.01 && !(reached < misfit); share /= 4) {
      for (let j = 0; j < trial.length; j++) trial[j] = Math.max(-1, Math.min(1, loadings[j] + share * step[j]));
      reached = misfitOf(trial, pairs);
    }
    if (!(reached < misfit)) break;
    loadings.set(trial);
    if (reached > STALLED * misfit) return reached;
    misfit = reached;
  }
  return misfit;
}

/**
 * A pair's Jacobian is diag(a·s − 2aⱼsⱼ) + asᵀ. So the normal equations are a diagonal plus two ranks for each pair, and
 * conjugate gradients, scaled by that diagonal, solve them in as many steps and one more.
 */
function gaussNewtonStep(loadings: Float64Array, pairs: Pair[]): Float64Array {
  const size = loadings.length;
  const [step, rest, scale, direction, image, product] = Array.from({ length: 6 }, () => new Float64Array(size));
  const alongs = pairs.map(({ move }) => dot(loadings, move));
  const addTransposed = (t: number, v: Float64Array, out: Float64Array): void => {
    const [{ move }, along, common] = [pairs[t], alongs[t], dot(loadings, v)];
    for (let j = 0; j < size; j++) out[j] += (along - 2 * loadings[j] * move[j]) * v[j] + common * move[j];
  };
  pairs.forEach(({ move, pull }, t) => {
    pullOf(loadings, move, image);
    for (let j = 0; j < size; j++) {
      image[j] = pull[j] - image[j];
      scale[j] += (alongs[t] - 2 * loadings[j] * move[j]) ** 2 + 1e-6;
    }
    addTransposed(t, image, rest);
  });
  let [before, first] = [Infinity, 0];
  for (let k = 0; k <= Math.min(size - 1, 2 * pairs.length); k++) {
    let square = 0;
    for (let j = 0; j < size; j++) square += rest[j] ** 2 / scale[j];
    first ||= square;
    if (!(square > 1e-16 * first)) break;
    for (let j = 0; j < size; j++) {
      direction[j] = rest[j] / scale[j] + (square / before) * direction[j];
      product[j] = RIDGE * direction[j];
    }
    pairs.forEach(({ move }, t) => {
      const common = dot(move, direction);
      for (let j = 0; j < size; j++)
        image[j] = (alongs[t] - 2 * loadings[j] * move[j]) * direction[j] + common * loadings[j];
      addTransposed(t, image, product);
    });
    const length = square / dot(direction, product);
    axpy(length, direction, step);
    axpy(-length, product, rest);
    before = square;
  }
  return step;
}
