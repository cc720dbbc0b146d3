import { seededRandom } from '@kyfan/numerics';

/**
 * A random market over goods and periods, written twice: with indices and tables, and by plain loops in the language
 * without them. Every cost is strongly convex and the coupling is weak, so there is one equilibrium.
 */
export function randomMarket(seed) {
  const random = seededRandom(seed);
  const draw = (low, high) => Number((low + (high - low) * random.uniform()).toFixed(3));
  const chance = (p = 0.5) => random.uniform() < p;
  const upTo = (count) => Array.from({ length: count }, (_, k) => k + 1);
  const csv = (rows) => rows.map((row) => `${row.join()}\n`).join('');
  const total = (terms) => `(${terms.join(' + ') || 0})`;

  const periods = upTo(2 + random.integer(2));
  const goods = ['gas', 7, 'oil']
    .slice(0, 2 + random.integer(2))
    .map((name, k) => ({ name, k, a: draw(6, 9), region: 1 + random.integer(2) }));
  const [ownGoods, matrix, viaIndex] = [chance(), chance(), chance()];
  const firms = upTo(2 + random.integer(3)).map((k) => ({
    name: `f${k}`,
    curve: draw(1, 2),
    last: 1 + random.integer(periods.length),
    ahead: k > 1 ? `f${k - 1}` : '',
    unit: goods.map((_, g) => (!ownGoods || g === k % goods.length || chance() ? draw(1, 3) : 0)),
  }));
  const takers = chance();
  const served = (firm) => goods.filter(({ k }) => firm.unit[k] > 0);
  const entries = (firm) => served(firm).flatMap((good) => periods.map((t) => ({ good, t })));
  const x = (good, t, owner = '') => `${owner && `${owner}.`}x${good.k}_${t}`;
  const sold = (good, t, but?) =>
    total(firms.filter((firm) => firm !== but && firm.unit[good.k] > 0).map(({ name }) => x(good, t, name)));
  const output = (firm, t, owner?) => total(served(firm).map((good) => x(good, t, owner)));
  const some = (pairs) => pairs.filter(() => chance());

  const costs = some([
    [
      '0.3*sum((output[t] - output[t - 1])^2 for t in periods if t > 1)',
      (firm) => `0.3*${total(periods.slice(1).map((t) => `(${output(firm, t)} - ${output(firm, t - 1)})^2`))}`,
    ],
    [
      'if(self == f1, 0, 0.1*ahead.output[1]*output[last])',
      (firm, k) => (k ? `0.1*${output(firms[k - 1], 1, firm.ahead)}*${output(firm, firm.last)}` : '0'),
    ],
    [
      '0.05*output[1]*sum(j.output[2] for j in players if j != self)',
      (firm) => `0.05*${output(firm, 1)}*${total(firms.filter((j) => j !== firm).map((j) => output(j, 2, j.name)))}`,
    ],
    [
      'sum(if(t <= last, t/2, 0)*output[t] for t in periods)',
      (firm) => total(upTo(firm.last).map((t) => `${t / 2}*${output(firm, t)}`)),
    ],
    [
      'norm(1 + x[g, 1] for g in mine)',
      (firm) => `sqrt(${total(served(firm).map((good) => `(1 + ${x(good, 1)})^2`))})`,
    ],
  ]);
  const constraints = some([
    [
      'sum(x[g, t] for g in mine, t in 1..last) <= 1.5',
      (firm) => [`${total(upTo(firm.last).map((t) => output(firm, t)))} <= 1.5`],
    ],
    [
      'abs(x[g, t] - x[g, t - 1]) <= 0.2 for g in mine, t in periods if t != 1',
      (firm) => entries(firm).flatMap(({ good, t }) => (t > 1 ? `abs(${x(good, t)} - ${x(good, t - 1)}) <= 0.2` : [])),
    ],
  ]);
  const shared = some([
    [
      'cap[r in 1..2, t in periods]',
      'sum(sold[g, t] for g in goods if region[g] == r) <= 1 + r',
      [1, 2].flatMap((r) =>
        periods.map(
          (t) => `${total(goods.filter(({ region }) => region === r).map((good) => sold(good, t)))} <= ${1 + r}`,
        ),
      ),
    ],
    [
      'close[i in players if i != f1]',
      '-0.3 <= i.output[1] - f1.output[1] <= 0.3',
      firms.slice(1).map((firm) => `-0.3 <= ${output(firm, 1, firm.name)} - ${output(firms[0], 1, 'f1')} <= 0.3`),
    ],
  ]);

  const tables = {
    'goods.csv': csv([['good', 'a', 'region'], ...goods.map(({ name, a, region }) => [name, a, region])]),
    'firms.csv': csv([
      ['name', 'curve', 'last', 'ahead'],
      ...firms.map(({ name, curve, last, ahead }) => [name, curve, last, ahead]),
    ]),
    'units.csv': csv(
      matrix
        ? [['', ...goods.map(({ name }) => name)], ...firms.map(({ name, unit }) => [name, ...unit])]
        : [
            ['firm', 'good', 'unit'],
            ...firms.flatMap((firm) => served(firm).map(({ name, k }) => [firm.name, name, firm.unit[k]])).reverse(),
          ],
    ),
  };
  const indexed = {
    sets: { periods: '1..horizon', goods: { from: 'goods.csv' } },
    parameters: { horizon: periods.length, 'unit[i in players, g in goods]': { from: 'units.csv', default: 0 } },
    aggregates: {
      'sold[g in goods, t in periods]': viaIndex ? 'sum(j.x[g, t] for j in players if unit[j, g] > 0)' : 'sum(x[g, t])',
      'price[g in goods, t in periods]': 'a[g] + t - 0.5*sold[g, t]',
    },
    players: [
      {
        from: 'firms.csv',
        takes: takers ? ['price'] : [],
        sets: { mine: 'g in goods if unit[self, g] > 0' },
        variables: { 'x[g in mine, t in periods]': { min: 0, max: 'if(t <= last, 5, 0.5)' } },
        expressions: { 'output[t in periods]': 'sum(x[g, t] for g in mine)' },
        cost: total([
          'sum((unit[self, g] - price[g, t] + curve*x[g, t])*x[g, t] for g in mine, t in periods)',
          ...costs.map(([text]) => text),
        ]),
        constraints: constraints.map(([text]) => text),
      },
    ],
    shared: Object.fromEntries(shared.map(([key, text]) => [key, text])),
  };
  const writtenOut = {
    players: firms.map((firm, k) => {
      // A price taker has the marginal cost of a player who counts half of its own effect on the price.
      const price = (good, t) => `(${good.a + t} - 0.5*(${sold(good, t, firm)} + ${takers ? 0.5 : 1}*${x(good, t)}))`;
      const trade = entries(firm).map(
        ({ good, t }) => `(${firm.unit[good.k]} - ${price(good, t)} + ${firm.curve}*${x(good, t)})*${x(good, t)}`,
      );
      return {
        name: firm.name,
        variables: Object.fromEntries(
          entries(firm).map(({ good, t }) => [x(good, t), { min: 0, max: t <= firm.last ? 5 : 0.5 }]),
        ),
        cost: total([...trade, ...costs.map(([, text]) => text(firm, k))]),
        constraints: constraints.flatMap(([, texts]) => texts(firm)),
      };
    }),
    shared: shared.flatMap(([, , texts]) => texts),
  };
  return { tables, indexed, writtenOut };
}
