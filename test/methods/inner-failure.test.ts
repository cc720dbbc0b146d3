import { Agents, StrategySet } from '@kyfan/agent';
import { SolverFailure } from '@kyfan/numerics';
import { near, profileOf, run } from './run';

const game = {
  players: [
    { name: 'mill', variables: { a: { min: 0 }, b: { min: 0 } }, cost: '(a + b - 3)^2 + (a - 1)^4 + (a - 1)^2' },
  ],
};
const fail = () => {
  throw new SolverFailure(2);
};

afterEach(() => jest.restoreAllMocks());

test("a run that a player's solver ends says so, and names the player", async () => {
  const { minimize } = StrategySet.prototype;
  const asked = jest.spyOn(Agents.prototype, 'answer');
  jest.spyOn(StrategySet.prototype, 'minimize').mockImplementation(function (...problem) {
    return asked.mock.lastCall[0].kind === 'predict' ? fail() : minimize.apply(this, problem);
  });
  const { status, message } = await run(game);
  expect([status, message]).toEqual(['numerical-error', expect.stringContaining('The inner solver of mill')]);
});

test("a run goes on from another point after a player's solver has failed once", async () => {
  jest.spyOn(StrategySet.prototype, 'minimize').mockImplementationOnce(fail);
  const result = await run(game);
  expect([result.status, ...profileOf(result)]).toEqual(['solved', ...near([1, 2], 5)]);
});
