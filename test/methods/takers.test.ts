import { near, profileOf, run } from './run';

/** Firms with these unit costs sell at the price 10 − total. A taker's cost also has `quad`·q². */
function market(takers, strategic, quad) {
  const firm = (takes) => (unit, i) => ({
    name: `${takes ? 'taker' : 'firm'}${i}`,
    ...(takes && { takes: ['total'] }),
    variables: { q: { min: 0 } },
    cost: `(${unit} - 10 + total)*q + ${takes ? quad : 0}*q^2`,
  });
  return { aggregates: { total: 'sum(q)' }, players: [...takers.map(firm(true)), ...strategic.map(firm(false))] };
}

test.each(['accelerated', 'algorithm1'])('%s mixes price takers with strategic firms', async (method) => {
  // At the price p, a taker sells p − unit at quad = 1/2, and so does a strategic firm: 10 − p = 3p − 6.
  const result = await run(market([1, 2], [3], 0.5), { method });
  expect([result.status, profileOf(result)]).toEqual(['solved', near([3, 2, 1])]);
});

test('takers without curvature push the price down to the least unit cost', async () => {
  const result = await run(market([4, 5], [1], 0));
  expect([result.status, profileOf(result)]).toEqual(['solved', near([3, 0, 3])]);
});

test('drivers who take quartic delays as given even them out, and leave a slow road empty', async () => {
  const delay = (free, road) => `${free}*(1 + (flow${road}/1000)^4)*x[${road}]`;
  const result = await run({
    aggregates: { flow1: 'sum(x[1])', flow2: 'sum(x[2])', flow3: 'sum(x[3])' },
    players: [1000, 2000].map((trips) => ({
      name: `trips${trips}`,
      takes: ['flow1', 'flow2', 'flow3'],
      variables: { x: { size: 3, min: 0 } },
      cost: [delay(2, 1), delay(17, 2), delay(50, 3)].join(' + '),
      constraints: [`x[1] + x[2] + x[3] == ${trips}`],
    })),
  });
  const x = profileOf(result);
  expect([result.status, [0, 1, 2].map((road) => x[road] + x[road + 3])]).toEqual(['solved', near([2000, 1000, 0], 3)]);
  expect(result.rounds).toBeLessThan(30);
});
