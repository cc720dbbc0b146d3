import { maxNorm } from '@kyfan/numerics';
import { solo } from './solo';

/** Convex costs of a vector x with many corners. `line(k)` is a random affine function of k entries. */
export const KINKED = {
  lasso: ({ n, x, line, many, weight }) => [
    ...many(n + 5, () => `${line(n)}^2`),
    ...many(n, (j) => `${weight(n)}*abs(${x(j)})`),
  ],
  'lasso with few rows': ({ n, x, line, many, weight }) => [
    ...many(n / 3, () => `${line(n)}^2`),
    ...many(n, (j) => `${weight(2)}*abs(${x(j)})`),
  ],
  'group lasso': ({ n, x, line, many, weight }) => [
    ...many(n, () => `${line(n)}^2`),
    ...many(n / 3, (g) => `${weight(n)}*norm(${many(3, (j) => x(3 * g + j))})`),
  ],
  'overlapping groups': ({ n, x, line, many, weight }) => [
    ...many(n, (j) => `(${x(j)} + ${line(0)})^2`),
    ...many(n - 2, (g) => `${weight(1)}*sqrt(${many(3, (j) => `${x(g + j)}^2`).join(' + ')})`),
    ...many(n, (j) => `0.3*abs(${x(j)})`),
  ],
  'total variation': ({ n, x, line, many, weight }) => [
    ...many(n, (j) => `(${x(j)} + ${line(0)})^2`),
    ...many(n - 1, (j) => `${weight(3)}*abs(${x(j + 1)} - ${x(j)})`),
  ],
  'total variation on a grid': ({ n, x, line, many, weight }) => [
    ...many(n, (j) => `(${x(j)} + ${line(0)})^2`),
    ...many(n - 4, (j) => `${weight(2)}*norm(${x(j + 1)} - ${x(j)}, ${x(j + 4)} - ${x(j)})`),
  ],
  'least absolute deviations': ({ n, line, many }) => many(2 * n, () => `abs(${line(Math.min(n, 12))})`),
  'hinge losses': ({ n, x, line, many }) => [
    ...many(3 * n, () => `max(0, ${line(4)})`),
    ...many(n, (j) => `0.05*${x(j)}^2`),
  ],
  'the largest deviation': ({ n, line, many }) => [`max(${many(2 * n, () => `abs(${line(4)})`)})`],
  'a long norm': ({ n, x, line, many, weight }) => [`${weight(2 * Math.sqrt(n))}*norm(${many(n, x)})`, line(n)],
  distances: ({ n, x, line, many, weight }) => [
    ...many(n, (k) => `${weight(2)}*norm(${x(2 * k)} + ${line(0)}, ${x(2 * k + 1)} + ${line(0)})`),
    ...many(n / 2, (k) => `${weight(2)}*norm(${x(2 * k)} - ${x(2 * k + 2)}, ${x(2 * k + 1)} - ${x(2 * k + 3)})`),
  ],
  'logistic lasso': ({ n, x, line, many, weight }) => [
    ...many(2 * n, () => `log(1 + exp(${line(5)}))`),
    ...many(n, (j) => `${weight(1)}*abs(${x(j)})`),
  ],
};

/** A player with such a cost in units `length` and `money`, on a random kind of set. */
export function kinkedProblem(random, kind: string, n: number, length = 1, money = 1) {
  const many = (count, make) => Array.from({ length: Math.floor(count) }, (_, k) => make(k));
  const x = (j) => `(x[${(j % n) + 1}]/${length})`;
  const number = () => `(${random.normal().toFixed(2)})`;
  const line = (k) =>
    `(${[number(), ...many(k, (j) => `${number()}*${x(k === n ? j : random.integer(n))}`)].join(' + ')})`;
  const weight = (most) => (0.01 + most * random.uniform()).toFixed(2);
  const text = `${money}*(${KINKED[kind]({ n, x, line, many, weight }).join(' + ')})`;
  const set = random.integer(3);
  const bounds = set === 0 ? { min: -1e3 * length, max: 1e3 * length } : { min: -0.3 * length, max: length };
  const player = solo({ x: { size: n, ...bounds } }, text, set === 2 ? [`${many(n, x).join(' + ')} == 1`] : []);
  const body = `const { exp, log, sqrt, abs, max, hypot: norm } = Math; return ${text.replaceAll('^', '**')};`;
  const native = new Function('x', body);
  const f = (u) => native([NaN, ...u]);
  const point = (spread) => player.project(many(n, () => spread * length * random.normal()));

  /** The prediction from `from`, and by how much it misses each optimality condition, as a share of that one's terms. */
  function predict(from, firmness) {
    const rho = (firmness * money) / length ** 2;
    const { prediction: y, subgradient, slack, bend, singular } = player.predict(from, rho);
    const tangent = (u) => y.reduce((sum, at, j) => sum + subgradient[j] * (u[j] - at), f(y));
    const scale = n * money + Math.abs(f(from)) + Math.abs(f(y));
    const slope = y.map((u, j) => subgradient[j] + rho * (u - from[j]));
    const force = (n * money) / length + maxNorm(subgradient) + rho * length;
    const nearby = many(24, (k) =>
      y.map((u) => u + (random.uniform() < 0.2 ? 10 ** -(k % 8) * length * random.normal() : 0)),
    );
    const errors = {
      singular: singular[0],
      stationarity: player.residual(y, slope, force, length),
      complementarity: Math.abs(f(from) - slack[0] - bend[0] - tangent(from)) / scale,
      subgradient: Math.max(0, ...nearby.map((u) => tangent(u) - f(u))) / scale,
    };
    return { y, errors };
  }
  return { player, point, predict, f };
}
