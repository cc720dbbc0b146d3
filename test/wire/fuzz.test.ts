import { InputError, RunBroken, seatsOf } from '@kyfan/game';
import { seededRandom } from '@kyfan/numerics';
import { runLocalPlayer } from '@kyfan/player';
import { encode } from '@kyfan/protocol';
import { WELCOME, answer, bin, call, coordinatorFor, hello, market, mockCoordinator, questionFor, sit } from './peers';

const game = market(2);
const CASES = Number(process.env.KYFAN_FUZZ_CASES ?? 150);
const ODD = [
  ...[null, true, 0, -1, 0.5, 2 ** 53, NaN, Infinity, 2n ** 63n, new Date(0)],
  ...['', 'f0', '__proto__', 'é'.repeat(5000), 'answer', 'certify', 'outcome', 'hello'],
  ...[[], [null], [[]], ['f0', 'f1'], { length: 1 }, { toString: 1 }, JSON.parse('{"__proto__": {"polluted": 1}}')],
  ...[bin(), bin(0), bin(NaN), bin(1e308), bin(0, 0), bin(-1e308, 1e308), bin(5e-324, 5e-324), Buffer.alloc(7)],
];

/** A valid message with a field, or else some of its bytes, changed. */
function mutated(message, random) {
  const pick = (list) => list[random.integer(list.length)];
  if (random.uniform() < 0.6) return encode({ ...message, [pick(Object.keys(message))]: pick(ODD) });
  const frame = Buffer.from(encode(message));
  for (let n = 1 + random.integer(3); n > 0; n--) frame[random.integer(frame.length)] = random.integer(256);
  return random.uniform() < 0.2 ? frame.subarray(0, random.integer(frame.length)) : frame;
}

test('the coordinator survives mutated hellos and answers, and still finishes its round', async () => {
  const random = seededRandom(1);
  const coordinator = await coordinatorFor(game);
  const asked = coordinator.ask(questionFor(game));
  const codes = new Set();
  for (let n = 0; n < 2 * CASES; n++) {
    const peer = await call(coordinator.url);
    const greeting = { ...hello('f0'), host: 'laptop', pid: 1, describe: true };
    peer.send(n % 2 ? greeting : mutated(greeting, random));
    peer.send(mutated(answer(1, -1), random));
    peer.send({ type: 'enough' });
    codes.add(await peer.closed);
  }
  const expected = ['malformed', 'wrong-length', 'non-finite', 'unexpected', 'wrong-game', 'bad-secret'];
  expect([...codes]).toEqual(expect.arrayContaining(expected));
  expect(codes).not.toContain('cut');
  expect({}.polluted).toBeUndefined();
  for (const i of [0, 1]) (await sit(coordinator.url, `f${i}`)).send(answer(1, i));
  expect([...(await asked).prediction]).toEqual([0, 1]);
});

test('a player meets mutated welcomes, questions and outcomes with an outcome or a clean error', async () => {
  const random = seededRandom(2);
  const { url, next } = await mockCoordinator();
  const shared = { round: 1, profile: bin(1, 2), tilt: bin(0), size: bin(1, 1) };
  const script = [
    WELCOME,
    { type: 'predict', ...shared, rho: bin(1), deviation: bin(2), length: bin(1, 1) },
    { type: 'certify', ...shared },
    { type: 'outcome', status: 'solved', message: 'done', strategy: bin(1), cost: [1], regret: [null] },
  ];
  const endings = new Set();
  for (let n = 0; n < CASES; n++) {
    const orders = { url, token: 'token', seats: seatsOf(game).slice(0, 1), pulseAfter: Infinity };
    const ending = runLocalPlayer(orders).catch((error) => error);
    const peer = await next();
    script.forEach((message, k) => peer.send(k === n % script.length ? mutated(message, random) : message));
    peer.send({ type: 'enough' });
    endings.add((await ending).constructor);
    await peer.closed;
  }
  // A refusal is a clean end too, though few mutations lead to one.
  endings.delete(InputError);
  expect(endings).toEqual(new Set([Object, RunBroken]));
});
