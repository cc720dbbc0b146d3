import { axpy, dot, maxNorm, norm, seededRandom, symmetricEigenvalues } from '@kyfan/numerics';
import type { Sides } from './sides';

/** Rounds of the Golub–Kahan iteration. They find the norm of a random matrix to about 2%, from below. */
const ROUNDS = 17;
/** How far two numbers that are equal in a zero-sum game may differ, as a part of the norm. */
const DOUBT = 1e-6;

/**
 * The norms ‖B‖ and ‖C‖ of the players' marginal costs M₁ = By and M₂ = Cx, between the faces on which `support` is
 * positive. Undefined unless the answers are linear and B = −cCᵀ for some c > 0, which is to say that the game is
 * zero-sum but for each player's units and for terms that change no choice. Undefined too if a few directions
 * dominate: if the sum of the squared singular values is less than `leastRank` times the largest that shows.
 *
 * The players are asked in turn, about the face's centre moved along one direction. Each answer gives the next direction.
 */
export async function faceNorms(
  sides: Sides,
  support: Float64Array,
  leastRank: number,
): Promise<[number, number] | undefined> {
  const centre = support.map((share) => +(share > 0));
  for (const side of sides) {
    const part = side.of(centre);
    const count = dot(part, part);
    part.forEach((member, j) => (part[j] = member / count));
  }
  const base = [(await sides[0].marginalAt(centre)).slice(), (await sides[1].marginalAt(centre)).slice()];

  const firstCount = 1 / maxNorm(sides[0].of(centre));
  const random = seededRandom(1);
  let direction = alongFace(sides[0].of(centre).map(random.normal), sides[0].of(centre));
  let before: Float64Array | undefined;
  let length = normalize(direction);
  /** The bidiagonal matrix, entry by entry, in the units of C and of B in turn; and c as each answer shows it. */
  const entries: number[] = [];
  let ratio = NaN;
  for (let round = 0; round < ROUNDS; round++) {
    const [mover, asked] = [round % 2, 1 - (round % 2)];
    const point = centre.slice();
    const reach = maxNorm(sides[mover].of(centre)) / maxNorm(direction) / 2;
    axpy(reach, direction, sides[mover].of(point));
    const marginal = await sides[asked].marginalAt(point);
    const image = alongFace(
      marginal.map((slope, j) => (slope - base[asked][j]) / reach),
      sides[asked].of(centre),
    );
    const whole = norm(image);
    if (before) {
      // Under skewness, the image's part along the direction before is the last entry, in the other player's units.
      const back = -dot(image, before);
      if (round === 1) ratio = back / length;
      const expected = asked === 0 ? length * ratio : length / ratio;
      if (!(ratio > 0 && Math.abs(back - expected) <= DOUBT * whole)) return undefined;
      axpy(back, before, image);
    }
    [before, direction] = [direction, image];
    length = normalize(direction);
    if (!(length > DOUBT * whole)) break;
    entries.push(asked === 0 ? length / ratio : length);
    // The first direction is random, so its image tells the mean square of the singular values.
    if (firstCount * entries[0] ** 2 < leastRank * entries[round] ** 2) return undefined;
  }
  if (!(ratio > 0)) return undefined;
  const largest = bidiagonalNorm(entries);
  return [ratio * largest, largest];
}

/** Projects in place onto the moves that keep a mix on the face of `centre`. */
function alongFace(v: Float64Array, centre: Float64Array): Float64Array {
  const mean = dot(v, centre);
  for (let j = 0; j < v.length; j++) v[j] = centre[j] ? v[j] - mean : 0;
  return v;
}

/** Scales to length 1 in place, and gives the length that it had. */
function normalize(v: Float64Array): number {
  const length = norm(v);
  for (let j = 0; j < v.length; j++) v[j] /= length;
  return length;
}

/** Its singular values are the eigenvalues of the symmetric matrix that has its entries next to a diagonal of zeros. */
function bidiagonalNorm(entries: number[]): number {
  const [size, unit] = [entries.length + 1, maxNorm(entries)];
  const matrix = new Float64Array(size * size);
  entries.forEach((entry, k) => (matrix[k * size + k + 1] = matrix[(k + 1) * size + k] = entry / unit));
  return unit * symmetricEigenvalues(matrix).values[size - 1];
}
