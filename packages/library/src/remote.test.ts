import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { coordinate, play, split } from './public';

const folder = mkdtempSync(join(tmpdir(), 'kyfan-remote-'));
afterAll(() => rmSync(folder, { recursive: true }));

const variables = { q: { min: 0 } };
const market = {
  aggregates: { Q: 'sum(q)' },
  players: [
    { name: 'north', open: true, variables },
    { name: 'east', open: true, variables },
    { name: 'south', open: true, variables, cost: '(24 + Q - 100)*q' },
  ],
  shared: { harvest: 'Q <= 45' },
};

test('a function, a formula and a stand-in hold the open seats of a split game', async () => {
  const { coordinator, players } = await split(market, join(folder, 'run'));
  const costs = [{ payoff: (v) => (100 - v.Q - 10) * v.q }, { cost: '(c + Q - 100)*q', parameters: { c: 20 } }, {}];
  let outcomes;
  const result = await coordinate(coordinator, {
    onListening: (connect) => (outcomes = Promise.all(players.map((seat, k) => play(seat, { connect, ...costs[k] })))),
  });
  expect(result).toMatchObject({ status: 'solved', evidence: 'sampled', prices: { harvest: expect.closeTo(22, 5) } });
  const own = (await outcomes).map((outcome) => outcome.players[0]);
  expect(own.map(({ strategy }) => strategy.q)).toEqual([23, 13, 9].map((q) => expect.closeTo(q, 5)));
  expect(own[0].payoff).toBeCloseTo(45 * 23, 3);
});

test('mistakes are refused before anything connects', async () => {
  const { coordinator, players } = await split(market, join(folder, 'other'));
  const connect = 'ws://127.0.0.1:9';
  await expect(play(players[0], { connect, cost: 'R*q' })).rejects.toThrow('cost, character 1: unknown name "R"');
  await expect(play(players[0], { connect, costs: 'q' })).rejects.toThrow('did you mean "cost"');
  await expect(play(players[0], { cost: 'q' })).rejects.toThrow('"connect"');
  await expect(coordinate(coordinator, { inProcess: true })).rejects.toThrow('no option "inProcess"');
  await expect(coordinate(coordinator, { port: 1e6 })).rejects.toThrow('port cannot be');
  await expect(coordinate(coordinator, { tls: { cert: 'x' } })).rejects.toThrow('"cert" and "key"');
  expect(await coordinate(coordinator, { wait: 0.01 })).toMatchObject({ status: 'broken' });
});
