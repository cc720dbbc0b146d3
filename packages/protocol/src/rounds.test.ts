import { ANSWER_LAYOUTS, QUESTION_LAYOUTS, UNANSWERED, answerFields } from '@kyfan/game';
import { decode, encode } from './codec';
import { frameLimit } from './limits';
import { readOutcome, writeOutcome } from './messages';
import { RoundFrames } from './rounds';

const filled = (fields, layouts, sizes) =>
  Object.fromEntries(fields.map((field) => [field, new Float64Array(sizes[layouts[field]]).fill(1)]));
const bytesOf = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([name, v]) => [name, Buffer.from(v.buffer ?? v).toString('hex')]));
const QUESTIONS = [
  ['predict', ['profile', 'rho']],
  ['predict', ['profile', 'rho', 'tilt', 'deviation', 'size', 'length']],
  ['certify', ['profile', 'tilt', 'size']],
  ['certify', ['profile', 'size', 'lower', 'upper']],
  ['certify', ['profile', 'size', 'terms', 'tiltTerms']],
];

test.each([1, 31, 32, 8191, 8192])('frames of %d numbers come back whole, at their computed size', (n) => {
  const sizes = { view: n + 1, own: n, read: n - 1, player: 1 };
  const [coordinator, player, limit] = [new RoundFrames(sizes), new RoundFrames(sizes), frameLimit([], sizes)];
  for (const round of [1, 70_000]) {
    for (const [kind, fields] of QUESTIONS) {
      const question = { kind, ...filled(fields, QUESTION_LAYOUTS, sizes) };
      question.profile.set([-0, round * 5e-324]);
      const answer = filled(answerFields(question), ANSWER_LAYOUTS, sizes);
      const [asked, answered] = [
        coordinator.writeQuestion(round, question),
        player.writeAnswer(round, question, answer),
      ];
      expect(coordinator.measure(question)).toBe(asked.length + answered.length);
      expect(Math.max(asked.length, answered.length)).toBeLessThan(limit.bytes);
      const [toPlayer, toCoordinator] =
        round === 1
          ? [decode(asked, true, limit), decode(answered, true, limit)]
          : [player.recognize(asked), coordinator.recognize(answered)];
      expect([toPlayer.round, toCoordinator.round]).toEqual([round, round]);
      expect(bytesOf(player.readQuestion(toPlayer))).toEqual(bytesOf(question));
      expect(bytesOf(coordinator.readAnswer(toCoordinator, question))).toEqual(bytesOf(answer));
    }
  }
});

test('a certificate may come without both of its optional fields, but not without one', () => {
  const sizes = { view: 2, own: 1, read: 1, player: 1 };
  const question = { kind: 'certify', ...filled(['profile', 'size', 'terms', 'tiltTerms'], QUESTION_LAYOUTS, sizes) };
  const read = (...more) => {
    const fields = ['cost', 'gain', 'runaway', 'evidence', 'singular', ...more].map((key) => [key, Buffer.alloc(8)]);
    const frame = Buffer.from(encode({ type: 'answer', round: 1, ...Object.fromEntries(fields) }));
    return new RoundFrames(sizes).readAnswer(decode(frame, true, frameLimit([], sizes)), question);
  };
  expect([read().relativeGain[0], read('response', 'relativeGain').relativeGain[0]]).toEqual([UNANSWERED, 0]);
  expect(() => read('relativeGain')).toThrow(/response/);
});

test('whichever byte changes, a frame that is recognized means what it would decode to', () => {
  const sizes = { view: 2, own: 1, read: 1, player: 1 };
  const [player, limit] = [new RoundFrames(sizes), frameLimit([], sizes)];
  const question = { kind: 'predict', ...filled(['profile', 'rho'], QUESTION_LAYOUTS, sizes) };
  const frame = new RoundFrames(sizes).writeQuestion(1, question);
  player.readQuestion(decode(frame, true, limit));
  let recognized = 0;
  for (let at = 0; at < frame.length; at++) {
    const changed = Buffer.from(frame);
    changed[at] ^= 0x81;
    const message = player.recognize(changed);
    if (message && ++recognized) expect(message).toEqual(decode(changed, true, limit));
  }
  // The round's bytes, and the three doubles'.
  expect(recognized).toBe(4 + 24);
});

test('an outcome keeps any name, vectors, labels and payoffs', () => {
  const variables = [
    { name: '__proto__', size: 1, vector: false },
    { name: 'mix', size: 2, vector: true, labels: ['up', 'down'] },
  ];
  const players = [{ name: 'row', variables, lower: [0, 0, 0], maximizes: true }];
  const strategy = JSON.parse('{ "__proto__": 3, "mix": [0.25, 0.75] }');
  const result = { name: 'row', strategy, labels: ['up', 'down'], cost: -2, payoff: 2, regret: null };
  const outcome = { status: 'round-limit', message: 'raise the limit', players: [result] };
  const message = decode(writeOutcome(outcome, players), true, { values: 100 });
  expect(JSON.stringify(readOutcome(message, players))).toBe(JSON.stringify(outcome));
});
