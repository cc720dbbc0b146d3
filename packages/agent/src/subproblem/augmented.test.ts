import { gameFromSpec } from '@kyfan/formats';
import { seatsOf } from '@kyfan/game';
import { convexSet, dot, seededRandom } from '@kyfan/numerics';
import { Agents } from '../agents';

const RHO = 100;
const vector = (length, entry) => Float64Array.from({ length }, (_, k) => entry(k));

/** The first player's cost is xᵀBy, and more if `own` is given. */
function setUp(seed, size, { own, spread = 0.1 } = {}) {
  const random = seededRandom(seed);
  const b = Array.from({ length: size }, () => Array.from({ length: size }, () => random.normal()));
  const players = [{ b, ...(own && { a: b.map((row, i) => row.map((_, j) => +(i === j))) }) }, { a: b }].map(
    (blocks, k) => ({ name: 'ab'[k], variables: { x: { size, simplex: true } }, cost: { blocks } }),
  );
  const agents = new Agents(seatsOf(gameFromSpec({ players })).slice(0, 1));
  const noise = vector(size, () => spread * random.normal());
  const mean = noise.reduce((a, b) => a + b) / size;
  // ‖B‖² is below 5·size, so the condition holds.
  const question = {
    kind: 'predict',
    profile: vector(2 * size, () => 1 / size),
    rho: vector(size, () => RHO),
    tilt: vector(size, () => random.normal() / size),
    origin: noise.map((entry) => (1 + entry - mean) / size),
    penalty: vector(size, (k) => (k % 4 ? (36 * RHO) / (5 * size) : 0)),
    condition: Float64Array.of(37),
  };
  return { b, question, predict: (change) => agents.answer({ ...question, ...change }).prediction.slice() };
}

test.each([
  [12, 0.1, 0.27],
  [40, 0.1, 0.27],
  [130, 0.1, 0.27],
  [12, 1, 0.7],
  [130, 1, 0.7],
])('among %i strategies, from an origin with the spread %d, at most %d of the way is left', (size, spread, left) => {
  // A wide spread takes the origin off the simplex, so that the support changes on the way.
  const { b, question, predict } = setUp(size, size, { spread });
  const { rho, tilt, origin, penalty } = question;
  const columns = b.map((_, k) => b.map((row) => row[k]));
  const hessianTimes = (v) => {
    const c = columns.map((column) => dot(column, v));
    const mean = dot(penalty, c) / penalty.reduce((a, b) => a + b);
    const weighed = c.map((entry, k) => penalty[k] * (entry - mean));
    return v.map((entry, j) => rho[j] * entry + dot(b[j], weighed));
  };
  const slope = origin.map((at, j) => b[j].reduce((a, b) => a + b) / size + tilt[j] + rho[j] * (at - 1 / size));
  const bounds = { lower: vector(size, () => 0), upper: vector(size, () => 1) };
  const simplex = convexSet({ ...bounds, simplices: [{ start: 0, size }], restrictions: [] });
  const less = (u, v) => u.map((entry, j) => entry - v[j]);
  const minimum = origin.slice();
  for (let k = 0; k < 400; k++) {
    const change = hessianTimes(less(minimum, origin));
    simplex.project(
      minimum.map((at, j) => at - (slope[j] + change[j]) / (20 * RHO)),
      minimum,
    );
  }
  const away = (u) => Math.sqrt(dot(less(u, minimum), hessianTimes(less(u, minimum))));
  expect(away(predict())).toBeLessThan(left * away(origin));
  expect(away(predict({ condition: undefined }))).toBeGreaterThan(2 * away(predict()));
});

test.each([12, 130, 300])('an answer depends on its question alone, whatever block is at hand (%i)', (size) => {
  const sparse = (shift) => ({
    origin: vector(size, (j) => ((j + shift) % 2 ? 0 : 2 / size)),
    tilt: vector(size, (j) => ((j + shift) % 2 ? RHO : 0)),
  });
  const wanted = setUp(1, size).predict(sparse(0));
  expect(wanted.filter(Boolean).length).toBeLessThanOrEqual(size / 2);
  const earlier = [
    sparse(1),
    { penalty: vector(size, () => 1) },
    { penalty: vector(size, () => 0) },
    { origin: vector(size, () => 1e308) },
  ];
  for (const change of earlier) {
    const { predict } = setUp(1, size);
    predict(change);
    expect(predict(sparse(0))).toEqual(wanted);
  }
});

test('a player whose ρ differs between strategies ignores the penalty', () => {
  const { predict } = setUp(1, 12);
  const rho = vector(12, (j) => RHO + j);
  expect(predict({ rho })).toEqual(predict({ rho, condition: undefined }));
});

test('a cost that is not bilinear ignores the penalty', () => {
  const { predict } = setUp(1, 12, { own: true });
  expect(predict()).toEqual(predict({ condition: undefined }));
});
