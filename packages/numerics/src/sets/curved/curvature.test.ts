import { convexSet, dot, HessianSum, linearFunction, maxNorm, norm, seededRandom } from '../..';
import { projectionError } from '../../../test/optimality';
import { failingSeeds } from '../../../test/problems';
import { asSquares } from '../../qp/semidefinite';

const all = (n) => Int32Array.from({ length: n }, (_, j) => j);

/** Functions whose Hessians are full, but are a diagonal, a border and one outer product. */
const LONG = {
  norm(x) {
    const r = norm(x);
    const gradient = x.map((entry) => entry / r);
    const lowRank = [{ row: { index: all(x.length), value: gradient.slice() }, slope: -1 / r }];
    return { value: r, gradient, hessian: { diagonal: x.map(() => 1 / r), lowRank } };
  },
  'log-sum-exp'(x) {
    const total = x.reduce((sum, entry) => sum + Math.exp(entry), 0);
    const gradient = x.map((entry) => Math.exp(entry) / total);
    const lowRank = [{ row: { index: all(x.length), value: gradient.slice() }, slope: -1 }];
    return { value: Math.log(total / x.length), gradient, hessian: { diagonal: gradient.slice(), lowRank } };
  },
  'square of a sum'(x) {
    const total = x.reduce((sum, entry) => sum + entry, 0);
    const lowRank = [{ row: { index: all(x.length), value: x.map(() => 1) }, slope: 2 }];
    return { value: total ** 2, gradient: x.map(() => 2 * total), hessian: { diagonal: x.map(() => 0), lowRank } };
  },
  /** Its diagonal and border are semidefinite only together with the outer product. */
  'square of a sum over a variable'(x) {
    const [last, y] = [x.length - 1, x.at(-1) + 10];
    const ratio = x.subarray(0, last).reduce((sum, entry) => sum + entry, 0) / y;
    const hessian = {
      diagonal: x.map((_, j) => (j === last ? (2 * ratio ** 2) / y : 0)),
      offDiagonal: {
        row: all(last),
        column: all(last).fill(last),
        value: new Float64Array(last).fill((-2 * ratio) / y),
      },
      lowRank: [{ row: { index: all(last), value: new Float64Array(last).fill(1) }, slope: 2 / y }],
    };
    return { value: ratio ** 2 * y, gradient: x.map((_, j) => (j === last ? -(ratio ** 2) : 2 * ratio)), hessian };
  },
};

/** f(x) + tilt·x <= 1 within a box and under a budget, and a point that breaks it. */
function longProblem(kind, size, seed) {
  const random = seededRandom(seed);
  const draw = (entry) => Float64Array.from({ length: size }, entry);
  // Without a tilt the outer product lies along the gradient.
  const tilt = draw(() => ((seed % 2) * random.normal()) / size);
  const g = {
    index: all(size),
    linear: false,
    value: (x) => LONG[kind](x).value + dot(tilt, x) - 1,
    gradient: (x) => LONG[kind](x).gradient.map((slope, j) => slope + tilt[j]),
    hessian: (x) => LONG[kind](x).hessian,
  };
  const budget = linearFunction({ index: all(size), value: draw(random.normal) }, -0.1);
  const restrictions = [
    { g, equality: false },
    { g: budget, equality: seed % 3 === 0 },
  ];
  const description = { lower: draw(() => -random.uniform()), upper: draw(() => 9), simplices: [], restrictions };
  const [v, metric] = [draw(() => 2 + 2 * random.normal()), draw(() => 10 ** (2 * random.uniform() - 1))];
  return { description, v, metric, unit: draw(() => 1), lowRank: [] };
}

function errorOf(problem) {
  const [x, multipliers] = [problem.v.slice(), new Float64Array(2)];
  convexSet(problem.description).project(problem.v, x, { metric: problem.metric, multipliers });
  return multipliers[0] > 0 ? projectionError(problem, x, multipliers) : Infinity;
}

test.each(Object.keys(LONG))('a constraint on a long %s is projected onto optimally', (kind) => {
  expect(failingSeeds(6, 1e-9, (seed) => errorOf(longProblem(kind, 40, seed)))).toEqual([]);
});

test('a point far along the edge of a long cone is reached, though the norm does not bend that way', () => {
  const size = 30;
  const head = (x) => x.subarray(0, size);
  const g = {
    index: all(size + 1),
    linear: false,
    value: (x) => norm(head(x)) - x[size],
    gradient: (x) => Float64Array.from([...LONG.norm(head(x)).gradient, -1]),
    hessian: (x) => new HessianSum(size + 1).add(LONG.norm(head(x)).hessian).finish(),
  };
  const free = new Float64Array(size + 1).fill(Infinity);
  const cone = convexSet({
    lower: free.map((top) => -top),
    upper: free,
    simplices: [],
    restrictions: [{ g, equality: false }],
  });
  for (const length of [10, 1e3, 1e6]) {
    // The nearest point is at the height 1, where the cone is far more curved than the distance from v.
    const direction = Float64Array.from({ length: size }, (_, j) => Math.sin(j + 1));
    const unit = direction.map((entry) => entry / norm(direction));
    const weights = Float64Array.from({ length: size + 1 }, (_, j) => 1 + (j % 3));
    const wanted = Float64Array.from([...unit, 1]);
    const v = wanted.map((entry, j) => entry + ((j < size ? unit[j] : -1) * length) / weights[j]);
    cone.project(v, v, { metric: weights });
    expect(maxNorm(v.map((entry, j) => entry - wanted[j]))).toBeLessThan(1e-13 * length + 1e-12);
  }
});

test.each(['norm', 'log-sum-exp', 'square of a sum'])('a %s of 3,000 entries stays sparse', (kind) => {
  const problem = longProblem(kind, 3000, 1);
  const { squares } = asSquares(LONG[kind](problem.v).hessian);
  expect(squares.reduce((entries, { row }) => entries + row.index.length, 0)).toBeLessThanOrEqual(2 * 3000);
  expect(errorOf(problem)).toBeLessThan(1e-9);
});
