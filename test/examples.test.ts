import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from '../packages/library/src/public';
import { MODELS } from '../tools/models';

const EXAMPLES = join(__dirname, '../examples');

const over = (denominator: number, ...numerators: number[]) => numerators.map((n) => n / denominator);

/**
 * Each game's profile and prices. Whole numbers and fractions meet its optimality conditions exactly. The river basin
 * and the isoelastic market have published answers. The rest come from those conditions, solved with SciPy.
 */
const ANSWERS: Record<string, { x: number[]; prices?: number[] }> = {
  'river-basin.yaml': { x: [21.1447960154, 16.027853447, 2.7259627009], prices: [0.5743599994, 0] },
  'cournot.yaml': { x: [12, 18, 12.2607530178, 11.413363369, 9.6922022712, 6.5357832451, 0], prices: [16.7990993115] },
  'many-goods.yaml': { x: [1.8837209302, 6, 7, 1.3953488372, 4.7755308392, 4.432760364] },
  'penalty-kick.csv': { x: [0.3620286954, 0.1941941942, 0.4437771104, 0.3498498498, 0.1429763096, 0.5071738405] },
  'saddle.yaml': { x: [3.2646022955, 1.3457507549] },
  'linear-quadratic.yaml': { x: [0.0660792952, 0.6938325991, 1.4955947137, 0.2444933921], prices: [1.4240088106, 0] },
  'convex-costs.yaml': { x: [12.9234245614, 8.3064033113, 8.5641352189] },
  'polymatrix.yaml': { x: over(336, 132, 56, 148, 111, 107, 118, 127, 173, 36) },
  'overtime.yaml': { x: [20, 25, 15] },
  'isoelastic.yaml': { x: [36.9325108157, 41.8181416604, 43.7065785223, 42.6592397433, 39.1789525166] },
  'own-constraints.yaml': { x: over(13, 640, 400, 600, 300) },
  'shared-equality.yaml': { x: [30, 40, 20], prices: [-30] },
  'nonlinear-constraint.yaml': { x: [8, 6], prices: [0.5] },
  'weights.yaml': { x: [32, 16], prices: [24] },
  'monotone.yaml': { x: [5, 9], prices: [0] },
  'inspection.nfg': { x: over(13, 12, 0, 1, 1, 12, 0) },
  'fish-market.yaml': {
    x: Array.from({ length: 24 }, (_, k) => (239 / 6 - 10 - ((7 * k + 8) % 24)) / 1.1),
    prices: [121 / 6],
  },
  'geometry.yaml': { x: [3.6, 4.4], prices: [0.2] },
};

test.each(Object.entries(ANSWERS))('%s has its known equilibrium', async (file, { x, prices = [] }) => {
  const onWarning = jest.fn();
  const result = await solve(join(EXAMPLES, file), { inProcess: true, onWarning });
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 5));
  expect(result.status).toBe('solved');
  expect(result.players.flatMap(({ strategy }) => Object.values(strategy).flat())).toEqual(near(x));
  expect(Object.values(result.prices).flat()).toEqual(near(prices));
  expect(onWarning).not.toHaveBeenCalled();
});

test('every bundled file is a game with a known answer, or a table of one', () => {
  // gallery.test.ts has the answers of the gallery's games.
  const games = [...Object.keys(ANSWERS), ...[...Object.keys(MODELS), 'exchange'].map((name) => `${name}.yaml`)];
  const texts = games.map((file) => readFileSync(join(EXAMPLES, file), 'utf8'));
  const files = readdirSync(EXAMPLES).filter((file) => /\.(yaml|csv|nfg)$/.test(file));
  expect(files.filter((file) => !games.includes(file) && !texts.some((text) => text.includes(file)))).toEqual([]);
});
