import { near, profileOf, run, scalarGame } from './run';

const game = scalarGame({
  x: ['x^2 + x*y - 4*x', { min: 0, max: 1, start: 0.5 }],
  y: ['y^2 - x*y/2 - 3*y', { min: 0, start: 0 }],
});

/** For ρ = 1 and γ = 3/2, in exact fractions from (1.1), (3.1) and the rules of Algorithm 1. The bound on x binds. */
const ITERATIONS = [
  {
    prediction: [1.0, 1.0833333333333333],
    gap: 3.5972222222222223,
    tau: 0.1360234583570397,
    stepX: [0.8343910017943893, 0.5100879688388988],
    stepY: [0.9080703750711191, 0.442076239660379],
    next: [0.8712306884327542, 0.4760821042496389],
  },
  {
    prediction: [1.0, 1.303899149488672],
    gap: 1.583377514698849,
    tau: 0.13169205789943608,
    stepX: [1.0, 0.8200907906394997],
    stepY: [1.0, 0.8031328950049155],
    next: [1.0, 0.8116118428222076],
  },
  {
    prediction: [1.0, 1.4372039476074026],
    gap: 0.7827309631391406,
    tau: 0.16666666666666666,
    stepX: [1.0, 1.124407895214805],
    stepY: [1.0, 1.124407895214805],
    next: [1.0, 1.124407895214805],
  },
  {
    prediction: [1.0, 1.541469298404935],
    gap: 0.3478804280618403,
    tau: 0.16666666666666666,
    stepX: [1.0, 1.3329385968098701],
    stepY: [1.0, 1.3329385968098701],
    next: [1.0, 1.3329385968098701],
  },
];

async function iterations(spec, settings) {
  const seen = [];
  const onProgress = ({ geometry, gap, tau, rho }) => {
    seen.push({
      gap,
      tau,
      rho,
      ...Object.fromEntries(Object.entries(geometry).map(([name, point]) => [name, [...point]])),
    });
  };
  return { seen, result: await run(spec, settings, { onProgress }) };
}

test("Algorithm 1's first iterations are the paper's", async () => {
  const { seen } = await iterations(game, { method: 'algorithm1', rho: 1, gamma: 1.5 });
  ITERATIONS.forEach((expected, k) => {
    for (const [name, value] of Object.entries(expected))
      expect([seen[k][name]].flat()).toEqual(near([value].flat(), 12));
  });
});

test("Algorithm 2's first step is the paper's", async () => {
  // From x = 0, (3.2) minimizes u² + 2v² − 3u − 3v + (u² + v²)/2, so x⁺ = (1, 3/5) and −L(x⁺, x) = 3.08.
  // Then g_x = (−3, −3) and g_y = (−3 + 3/5, −3 − 1), and ‖d‖² = 18 + 21.76.
  const skew = scalarGame({ u: ['u^2 + u*v - 3*u'], v: ['2*v^2 - u*v - 3*v'] });
  const { seen } = await iterations(skew, { method: 'algorithm2', rho: 1, gamma: 1 });
  const tau = 3.08 / 39.76;
  expect([seen[0].tau, ...seen[0].stepX, ...seen[0].stepY]).toEqual(
    near([tau, 3 * tau, 3 * tau, 2.4 * tau, 4 * tau], 9),
  );
});

describe.each(['algorithm1', 'algorithm2'])('%s', (method) => {
  test('takes ρ from a schedule, and converges under varying ρ, γ and weights', async () => {
    const { seen, result } = await iterations(game, {
      method,
      rho: [0.5, 2],
      gamma: [0.3, 1.9],
      weight: [0.2, 0.5, 0.9],
    });
    expect(seen.slice(0, 3).map(({ rho }) => rho)).toEqual([0.5, 2, 0.5]);
    expect(seen[0].next).toEqual(
      near(
        seen[0].stepX.map((x, j) => 0.2 * x + 0.8 * seen[0].stepY[j]),
        12,
      ),
    );
    expect(profileOf(result)).toEqual(near([1, 1.75]));
  });

  test('takes another step with a second prediction, and still converges', async () => {
    const [plain, ahead] = await Promise.all([0, 5].map((lookahead) => iterations(game, { method, lookahead })));
    expect(ahead.seen[0].tau).not.toBeCloseTo(plain.seen[0].tau, 3);
    expect(profileOf(ahead.result)).toEqual(near([1, 1.75]));
  });

  test('keeps every iterate feasible under exact coupling', async () => {
    const capped = { ...game, shared: { cap: 'x + y <= 2' } };
    const { seen, result } = await iterations(capped, { method, coupling: 'exact' });
    expect(Math.max(...seen.flatMap(({ from, prediction }) => [from, prediction]).map(([x, y]) => x + y))).toBeLessThan(
      2 + 1e-12,
    );
    expect([...profileOf(result), result.prices.cap]).toEqual(near([6 / 7, 8 / 7, 8 / 7]));
  });
});

test.each([
  [{ gamma: 2 }, /Lemma 2 needs 0 < γ < 2/],
  [{ gamma: [1, 0] }, /Lemma 2/],
  [{ rho: 0 }, /bounded away from 0/],
  [{ method: 'algorithm1', weight: 0 }, /Theorem 1/],
  [{ method: 'algorithm2', weight: 1 }, /Theorem 2/],
  [{ lookahead: Infinity }, /finite bound K/],
])('%j is refused, with the condition named', (settings, condition) => {
  expect(() => run(game, settings)).toThrow(condition);
});
