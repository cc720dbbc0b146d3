import { gameFromSpec } from '@kyfan/formats';
import { inProcessPlayers } from '@kyfan/player';
import { answer, bin, call, coordinatorFor, hello, market, questionFor, sit } from './peers';

const game = market(2);
const asking = (...asked) => ({
  kind: 'marginal',
  profile: questionFor(game).profile,
  asked: Float64Array.from(asked),
});
const marginal = (round, value) => ({ type: 'answer', round, marginal: bin(value), singular: bin(0) });

async function sitWithMarginals(url, name) {
  const peer = await call(url);
  peer.send({ ...hello(name), marginals: true });
  await peer.next();
  return peer;
}

test('only those who are asked hear of a round, and a process that did not offer marginals gets a prediction', async () => {
  const coordinator = await coordinatorFor(game);
  const [newer, older] = [await sitWithMarginals(coordinator.url, 'f0'), await sit(coordinator.url, 'f1')];

  const first = coordinator.ask(asking(1, 0));
  expect(await newer.next()).toMatchObject({ type: 'marginal', round: 1, asked: Buffer.from(bin(1)) });
  older.send(answer(1, 0));
  newer.send(marginal(1, 7));
  expect((await first).marginal[0]).toBe(7);

  const second = coordinator.ask(asking(1, 1));
  expect(await older.next()).toMatchObject({ type: 'predict', round: 2, rho: Buffer.from(bin(1)) });
  older.send({ ...answer(2, 0), marginal: bin(9) });
  newer.send(marginal(2, 8));
  expect([...(await second).marginal]).toEqual([8, 9]);
});

test('a prediction that is asked of one player waits for that one alone', async () => {
  const coordinator = await coordinatorFor(game);
  const [, second] = [await sit(coordinator.url, 'f0'), await sit(coordinator.url, 'f1')];
  const question = { ...questionFor(game), asked: Float64Array.of(0, 1) };
  const reply = coordinator.ask(question);
  expect(await second.next()).toMatchObject({ type: 'predict', round: 1, asked: Buffer.from(bin(1)) });
  second.send(answer(1, 7));
  expect((await reply).prediction[1]).toBe(7);

  const players = inProcessPlayers(game);
  const whole = (await players.ask(questionFor(game))).prediction.slice();
  expect([...(await players.ask(question)).prediction]).toEqual([0, whole[1]]);
});

test('a round is asked again of a process that returns only if it was put to that process', async () => {
  const coordinator = await coordinatorFor(game);
  const { url } = coordinator;
  await Promise.all([sitWithMarginals(url, 'f0'), sitWithMarginals(url, 'f1')]);
  const asked = coordinator.ask(asking(0, 1));
  await sitWithMarginals(url, 'f0');
  expect(coordinator.traffic().extraRounds).toBe(2);
  const returned = await sitWithMarginals(url, 'f1');
  returned.send(marginal((await returned.next()).round, 5));
  expect((await asked).marginal[1]).toBe(5);
  expect(coordinator.traffic().extraRounds).toBe(4);
});

test('players give the marginal costs of a prediction, and only those who are asked are counted', async () => {
  const players = inProcessPlayers(game);
  const predicted = (await players.ask(questionFor(game))).marginal.slice();
  const { messages } = players.traffic();
  expect([...(await players.ask(asking(0, 1))).marginal]).toEqual([0, predicted[1]]);
  expect(players.traffic().messages).toBe(messages + 2);
});

test('a marginal cost that is not finite is reported as singular', async () => {
  const players = inProcessPlayers(
    gameFromSpec({ players: [{ name: 'a', variables: { x: {} }, cost: 'x - log(x)' }] }),
  );
  const reply = await players.ask({ kind: 'marginal', profile: Float64Array.of(-1), asked: Float64Array.of(1) });
  expect([...reply.marginal, ...reply.singular]).toEqual([0, 1]);
});
