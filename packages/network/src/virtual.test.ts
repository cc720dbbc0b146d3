import { withNetwork } from './virtual';

const trips = [
  { players: [0], bytes: 10 },
  { players: [1, 2, 3], bytes: 100 },
];

/** Players who work for so many seconds a round, under a network that deals out these fates in turn. */
function simulated(work, fates) {
  let real = 0;
  const players = {
    async ask(question) {
      real += work;
      return question;
    },
    traffic: () => ({ extraRounds: 1, messages: 4, bytes: 110, processes: 0 }),
    lastTrips: () => trips,
  };
  return withNetwork(
    players,
    () => fates.shift(),
    () => real,
    { players: [], dimension: 0, aggregates: [] },
  );
}

const late = (seconds) => ({ seconds, lost: false });
const lost = (seconds) => ({ seconds, lost: true });

test('a round lasts as long as its slowest trip, and the answer is untouched', async () => {
  const players = simulated(0, [late(3600), late(5), late(1), late(2)]);
  const question = { kind: 'predict' };
  expect(await players.ask(question)).toBe(question);
  await players.ask(question);
  expect(players.now()).toBe(3602);
});

test("processes work at once, each on its players' share", async () => {
  const players = simulated(8, [late(0), late(0), late(5), late(0)]);
  await players.ask({});
  expect(players.now()).toBe(6);
  await players.ask({});
  expect(players.now()).toBe(6 + 7);
});

test('repeated trips count in time, messages and bytes, and as the most repeats of one process in rounds', async () => {
  const players = simulated(0, [lost(1), lost(1), lost(1), late(0.5), late(0.5)]);
  await players.ask({});
  expect(players.now()).toBe(2.5);
  expect(players.traffic()).toEqual({ extraRounds: 1 + 2, messages: 4 + 6, bytes: 110 + 120, processes: 0 });
});
