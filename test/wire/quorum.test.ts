import { answer, coordinatorFor, market, questionFor, sit, until } from './peers';

const game = market(3);
const question = questionFor(game);

/** Three hand-driven processes, after a first round that they all answer with 1. */
async function begun(quorum) {
  const coordinator = await coordinatorFor(game);
  const peers = [await sit(coordinator.url, 'f0'), await sit(coordinator.url, 'f1'), await sit(coordinator.url, 'f2')];
  const ask = () =>
    coordinator.askQuorum(question, quorum).then(({ answer, delays }) => [[...answer.prediction], [...delays]]);
  const reply = async (...some) => {
    for (const peer of some) await peer.next().then(({ round }) => peer.send(answer(round, round)));
  };
  const first = ask();
  await reply(...peers);
  expect(await first).toEqual([
    [1, 1, 1],
    [0, 0, 0],
  ]);
  return { coordinator, peers, ask, reply };
}

test('a round ends at its quorum, a late answer counts towards the next, and its process is asked the open one', async () => {
  const { peers, ask, reply } = await begun({ share: 0.6, maxDelay: 9 });
  const [a, b, slow] = peers;
  const second = ask();
  await reply(a, b);
  expect(await second).toEqual([
    [2, 2, 1],
    [0, 0, 1],
  ]);
  const third = ask();
  await reply(slow);
  expect(await slow.next()).toMatchObject({ type: 'predict', round: 3 });
  await reply(a);
  expect(await third).toEqual([
    [3, 2, 2],
    [0, 1, 1],
  ]);
});

test('a round waits for a player whose answer would be too old, and takes it from a restarted process', async () => {
  const { coordinator, peers, ask, reply } = await begun({ share: 0.6, maxDelay: 1 });
  const [a, b, lost] = peers;
  lost.socket.terminate();
  await Promise.all([ask(), reply(a, b)]);
  const before = coordinator.traffic().messages;
  const third = ask();
  await reply(a, b);
  await until(() => coordinator.traffic().messages >= before + 4);
  await reply(await sit(coordinator.url, 'f2'));
  expect(await third).toEqual([
    [3, 3, 3],
    [0, 0, 0],
  ]);
});

test('a round without a quorum takes no late answer', async () => {
  const { coordinator, peers, ask, reply } = await begun({ share: 0.6, maxDelay: 9 });
  const [a, b, slow] = peers;
  await Promise.all([ask(), reply(a, b)]);
  const full = coordinator.ask(question);
  await reply(a, b, slow, slow);
  expect([...(await full).prediction]).toEqual([3, 3, 3]);
});
