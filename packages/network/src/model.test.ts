import fc from 'fast-check';
import { networkModel } from './model';

const trip = (first, bytes = 0) => ({ players: [first], bytes });
const draws = (network, first, length) => Array.from({ length }, () => network(trip(first)));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

test("latency counts both ways, bandwidth is in Mbit/s, and the straggler is the first player's process", () => {
  const network = networkModel({ latency: 20, bandwidth: 8, straggler: 100 });
  expect(network(trip(1, 5000))).toEqual({ seconds: expect.closeTo(0.045, 12), lost: false });
  expect(network(trip(0, 5000))).toEqual({ seconds: expect.closeTo(0.145, 12), lost: false });
});

test('jitter has the mean given, on each of the two messages', () => {
  const seconds = draws(networkModel({ jitter: 5 }), 0, 20_000).map((fate) => fate.seconds);
  expect(mean(seconds) / 0.01).toBeCloseTo(1, 1);
  expect(mean(seconds.map((s) => (s - 0.01) ** 2)) / (2 * 0.005 ** 2)).toBeCloseTo(1, 1);
});

test('drop-outs come at the chance given, and last the downtime', () => {
  const fates = draws(networkModel({ dropouts: 0.1, downtime: 250 }), 0, 20_000);
  expect(mean(fates.map(({ lost }) => Number(lost)))).toBeCloseTo(0.1, 2);
  expect(fates.every(({ lost, seconds }) => seconds === (lost ? 0.25 : 0))).toBe(true);
});

test("a link's fates depend on the seed, and not on the order in which answers arrive", () => {
  fc.assert(
    fc.property(fc.integer(), fc.array(fc.nat(3), { minLength: 1 }), (seed, order) => {
      const conditions = { jitter: 3, dropouts: 0.3, seed };
      const network = networkModel(conditions);
      const [link] = order;
      const met = order.map((first) => network(trip(first))).filter((_, k) => order[k] === link);
      expect(met).toEqual(draws(networkModel(conditions), link, met.length));
      expect(met).not.toEqual(draws(networkModel(conditions), link + 1, met.length));
      expect(met).not.toEqual(draws(networkModel({ ...conditions, seed: seed + 1 }), link, met.length));
    }),
    { seed: 1 },
  );
});
