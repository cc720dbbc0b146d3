import { seededRandom } from '@kyfan/numerics';
import { run, seeds } from './run';

/** Players in a ring, each with three scalars and a penalty on a random sum of them. */
function ring(seed, penalty) {
  const random = seededRandom(seed);
  const players = seeds(6).map((i) => {
    const names = seeds(3).map((k) => `x${i}_${k}`);
    const terms = names.map(
      (x, k) => `(${x} - ${random.normal()})^2 + ${random.uniform() - 0.5}*${x}*x${(i + 1) % 6}_${k}`,
    );
    const sum = names.map((x) => `${random.normal()}*${x}`).join(' + ');
    return {
      name: `player${i}`,
      variables: Object.fromEntries(names.map((x) => [x, { min: -2, max: 2 }])),
      cost: `${terms.join(' + ')} + ${penalty(`${sum} - ${random.normal()}`)}`,
    };
  });
  return { players };
}

describe.each([
  ['a square', (u) => `10000*(${u})^2`, 25],
  ['a square on one side', (u) => `10000*max(0, ${u})^2`, 60],
  ['a cube on one side', (u) => `10000*max(0, ${u})^3`, 60],
])('a steep penalty that is %s', (_, penalty, maxRounds) => {
  test.each(seeds(6))('takes few rounds (seed %d)', async (seed) => {
    expect((await run(ring(seed, penalty), { maxRounds })).status).toBe('solved');
  });
});

test.each(seeds(4))('curvatures that swing still damp an auction (seed %d)', async (seed) => {
  const random = seededRandom(seed);
  const goods = [1, 2, 3, 4, 5];
  const buyers = seeds(10).map((i) => ({
    name: `buyer${i}`,
    variables: { x: { size: 5, min: 0.001, max: 100 } },
    payoff: goods.map((g) => `${0.1 + 3 * random.uniform()}*log(x[${g}]) - auctioneer.p[${g}]*x[${g}]`).join(' + '),
  }));
  const auctioneer = {
    name: 'auctioneer',
    variables: { p: { size: 5, min: 0, max: 1000 } },
    payoff: goods.map((g) => `p[${g}]*(sum(x[${g}]) - ${0.2 + 20 * random.uniform()})`).join(' + '),
  };
  const { status } = await run({ players: [...buyers, auctioneer] }, { maxRounds: 400 });
  expect(status).toBe('solved');
});
