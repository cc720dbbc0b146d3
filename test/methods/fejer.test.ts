import { plantedGame } from './planted';
import { run, seeds } from './run';

const square = (a, b, metric) => [...a].reduce((sum, value, j) => sum + metric[j] * (value - b[j]) ** 2, 0);

/**
 * Lemma 2: ‖x − x*‖² falls by at least (2 − γ)τ·[L(x, y⁺) − L(x⁺, x)]/2 = (2 − γ)τ²‖d‖²/2γ, each side by its weight.
 * Progress shows L(x, y⁺) and the two steps, which bound that from below. Under `prices` the points include the prices.
 */
async function fejerSteps(seed, settings) {
  const { spec, point: planted } = plantedGame(seed, {
    shared: seed % 4 > 0,
    simplices: true,
    degenerate: seed % 3 === 0,
    singular: seed % 5 === 0,
  });
  const gamma = [0.5, 1, 1.9][seed % 3];
  const weight = [0.5, 0.2, 0.5, 0.8][seed % 4];
  const steps = [];
  let [state, before] = [undefined, undefined];
  const onProgress = ({ geometry: { from, stepX, stepY }, gap, tau, residual }) => {
    const { point, method } = state().memory.state.attempt;
    const kept = settings.coupling === 'prices' ? point : point.subarray(0, from.length);
    if (before && stepX && residual > 1e-6) {
      const moved = weight * square(stepX, from, before.metric) + (1 - weight) * square(stepY, from, before.metric);
      const byRegret = settings.method === 'algorithm1' ? (2 - gamma) * weight * tau * gap : 0;
      const distance = square(before.point, planted, before.metric);
      const owed = Math.max(byRegret, ((2 - gamma) / gamma) * moved);
      steps.push({ fall: distance - square(kept, planted, before.metric), owed, noise: 1e-12 * (1 + distance) });
    }
    before = { point: kept.slice(), metric: method.metric.map((entry) => entry / method.unit) };
  };
  const maxRounds = settings.method === 'algorithm1' && settings.coupling === 'prices' ? 40 : 250;
  await run(
    spec,
    { ...settings, gamma, weight, lookahead: seed % 2, maxRounds },
    { onProgress, onState: (get) => (state = get) },
  );
  return steps;
}

describe.each(['algorithm1', 'algorithm2'])('%s', (method) => {
  test.each(['prices', 'exact'])(
    "meets Lemma 2's inequality on random convex games, under %s coupling",
    async (coupling) => {
      let owing = 0;
      for (const seed of seeds(24)) {
        const steps = await fejerSteps(seed, { method, coupling });
        expect({ seed, breaches: steps.filter(({ fall, owed, noise }) => !(fall >= 0.999 * owed - noise)) }).toEqual({
          seed,
          breaches: [],
        });
        owing += steps.filter(({ owed, noise }) => owed > 1000 * noise).length;
      }
      expect(owing).toBeGreaterThan(50);
    },
  );
});
