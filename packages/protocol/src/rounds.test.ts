import { ANSWER_LAYOUTS, QUESTION_LAYOUTS, answerFields } from '@kyfan/game';
import { decode } from './codec';
import { frameLimit } from './limits';
import { readOutcome, writeOutcome } from './messages';
import { RoundFrames } from './rounds';

const filled = (fields, layouts, sizes) =>
  Object.fromEntries(fields.map((field) => [field, new Float64Array(sizes[layouts[field]]).fill(1)]));
const QUESTIONS = [
  ['predict', ['profile', 'rho']],
  ['predict', Object.keys(QUESTION_LAYOUTS)],
  ['certify', ['profile', 'tilt', 'size']],
];

test.each([1, 31, 32, 8191, 8192])('frames of %d numbers come back whole, at their computed size', (n) => {
  const sizes = { view: n + 1, own: n, read: n - 1, player: 1 };
  const [frames, limit] = [new RoundFrames(sizes), frameLimit([], sizes)];
  for (const round of [1, 127, 128, 255, 256, 65_535, 65_536]) {
    for (const [kind, fields] of QUESTIONS) {
      const question = { kind, ...filled(fields, QUESTION_LAYOUTS, sizes) };
      question.profile.set([-0, 5e-324]);
      const answer = filled(answerFields(question), ANSWER_LAYOUTS, sizes);
      const [asked, answered] = [frames.writeQuestion(round, question), frames.writeAnswer(round, question, answer)];
      expect(frames.measure(round, question)).toBe(asked.length + answered.length);
      expect(Math.max(asked.length, answered.length)).toBeLessThan(limit.bytes);
      if (round > 1) continue;
      expect(frames.readQuestion(decode(asked, true, limit))).toEqual(question);
      expect(frames.readAnswer(decode(answered, true, limit), question)).toEqual(answer);
    }
  }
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
