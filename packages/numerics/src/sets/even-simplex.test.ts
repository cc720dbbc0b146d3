import { seededRandom } from '..';
import { ontoSimplex } from '../qp/solver/even-simplex';
import { projectEvenSimplex } from './even-simplex';

const random = seededRandom(1);
const POINTS = {
  'near a spread mix': (size) => random.normal() / size,
  'far away': () => 1e9 + 10 * random.normal(),
  'with ties': (size) => random.integer(3) / size,
};

describe.each(Object.entries(POINTS))('a point %s', (_, entry) => {
  test.each([127, 128, 1000, 300])('in %i coordinates meets the optimality conditions, in either engine', (size) => {
    const [start, end] = [3, 3 + size];
    const point = Float64Array.from({ length: end + 2 }, () => entry(size));
    const blank = () => [point.slice(), point.map(() => 7), new Uint8Array(point.length).fill(7)];
    const [fast, plain] = [blank(), blank()];
    projectEvenSimplex({ start, size }, ...fast);
    ontoSimplex(...plain, new Float64Array(size), start, end);
    expect(fast).toEqual(plain);

    const x = fast[1].subarray(start, end);
    const top = Math.max(...point.subarray(start, end));
    const levels = x.map((share, j) => point[start + j] - top - share);
    expect(x.reduce((a, b) => a + b)).toBeCloseTo(1, 14);
    expect(Math.min(...x)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...levels) - Math.min(...levels.filter((_, j) => x[j] > 0))).toBeLessThan(size * Number.EPSILON);
  });
});
