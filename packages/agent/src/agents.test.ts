import { gameFromSpec } from '@kyfan/formats';
import { answerFields, Evidence, seatsOf, viewOf } from '@kyfan/game';
import { seededRandom } from '@kyfan/numerics';
import { native, solo } from '../test/solo';
import { Agents } from './agents';

const floats = (values) => Float64Array.from(values);
const lists = (answer) => Object.fromEntries(Object.entries(answer).map(([k, v]) => [k, Array.from(v)]));

function expectAlike(actual, expected, tolerance, fields = Object.keys(expected)) {
  for (const field of fields) {
    [expected[field]].flat().forEach((value, k) => {
      const error = Math.abs([actual[field]].flat()[k] - value) / Math.max(1, Math.abs(value));
      expect([field, error < tolerance ? 0 : error]).toEqual([field, 0]);
    });
  }
}

function ask(game, profile, extra = {}) {
  const agents = new Agents(seatsOf(game));
  const rho = floats(game.public.players.flatMap(({ lower }) => lower.map((_, j) => 1 + j)));
  const size = floats(profile.map(() => 1));
  return {
    ...lists(agents.answer({ kind: 'predict', profile: floats(profile), rho, size, length: size, ...extra })),
    ...lists(agents.answer({ kind: 'certify', profile: floats(profile), size })),
  };
}

test('an answer is the same, bit for bit, however the players are grouped and whatever was asked before', () => {
  const firm = (name, c) => ({
    name,
    parameters: { c },
    variables: { q: { min: 0 } },
    cost: 'c*q + q^1.5 + 9*max(0, Q - 3) - q*20/sqrt(Q)',
  });
  const pair = { name: 'pair', variables: { a: {}, b: { max: 1 } }, cost: 'abs(a - b + Q) + exp(a) + (b - f1.q)^2' };
  const game = gameFromSpec({
    aggregates: { unread: 'sum(q^2)', Q: 'sum(q)' },
    players: [firm('f1', 1), pair, firm('f2', 2), firm('f3', 3)],
  });
  const seats = seatsOf(game);
  const together = new Agents(seats);
  const random = seededRandom(1);
  for (let round = 0; round < 6; round++) {
    const x = [0, 1, 2, 3, 4].map(() => 0.1 + 0.9 * random.uniform());
    const profile = floats([...x, x[0] ** 2 + x[3] ** 2 + x[4] ** 2, x[0] + x[3] + x[4]]);
    const kind = round % 2 ? 'certify' : 'predict';
    const question = { kind, profile, size: profile, length: profile, rho: floats(x) };
    const apart = seats.map((seat) => {
      const view = floats(Array.from(viewOf([seat.player]), (position) => profile[position]));
      const rho = question.rho.slice(seat.player.offset, seat.player.offset + seat.player.lower.length);
      return lists(new Agents([seat]).answer({ kind, profile: view, size: view, length: view, rho }));
    });
    const whole = lists(together.answer(question));
    expect(Object.keys(whole)).toEqual(answerFields(question));
    for (const field of answerFields(question)) expect(whole[field]).toEqual(apart.flatMap((answer) => answer[field]));
    expect(whole.singular).toEqual([0, 0, 0, 0]);
  }
});

test('the multipliers that one answer found do not reach the next', () => {
  const size = 12;
  const player = {
    name: 'p',
    variables: { x: { size, min: 0 } },
    cost: 'sum(exp((k - 6.3)/7*x[k]) + x[k]^2/k for k in 1..12)',
    constraints: ['x[k] + x[k + 1]/3 + x[k + 2]/7 == 1 + k/11 for k in 1..9', 'x[1] + x[12] <= 1.1'],
  };
  const seats = seatsOf(gameFromSpec({ players: [player] }));
  const [used, random] = [new Agents(seats), seededRandom(2)];
  for (let round = 0; round < 8; round++) {
    const [profile, rho] = [0, 1].map(() => Float64Array.from({ length: size }, () => 0.1 + random.uniform()));
    const question = round % 4 === 3 ? { kind: 'certify', profile, size: rho } : { kind: 'predict', profile, rho };
    const fresh = lists(new Agents(seats).answer(question));
    expect(fresh.singular).toEqual([0]);
    expect(lists(used.answer(question))).toEqual(fresh);
  }
});

test('a player moves the aggregate that it is part of', () => {
  const firm = (name) => ({ name, variables: { q: { min: 0 } }, cost: '(Q - 10)*q' });
  const answer = ask(gameFromSpec({ aggregates: { Q: 'sum(q)' }, players: [firm('a'), firm('b')] }), [1, 3, 4]);
  expect(answer).toMatchObject({ marginal: [-5, -3], curvature: [2, 2], cost: [-6, -18], gain: [6.25, 2.25] });
  expectAlike(answer, { prediction: [1 + 5 / 3, 4], cross: [-5 / 3, -1] }, 1e-15);
});

describe('matrix costs', () => {
  const random = seededRandom(3);
  const matrix = (rows, columns) =>
    Array.from({ length: rows }, () => Array.from({ length: columns }, () => random.integer(9) - 4));
  const form = (entries, u, v) =>
    entries.flatMap((row, i) => row.map((entry, j) => `(${entry})*${u}[${i + 1}]*${v}[${j + 1}]`)).join(' + ');

  test.each([false, true])('agree with the same cost as a formula (simplex: %s)', (simplex) => {
    const [own, b, c] = [
      matrix(3, 3).map((row, i) => row.map((entry, j) => entry + 12 * +(i === j))),
      matrix(3, 2),
      matrix(3, 2),
    ];
    const game = (cost) =>
      gameFromSpec({
        players: [
          { name: 'p', variables: { u: simplex ? { size: 3, simplex } : { size: 3, min: 0, max: 1 } }, cost },
          { name: 'q', variables: { v: { size: 2 } }, cost: 'v[1]' },
          { name: 'r', variables: { w: { size: 2 } }, cost: 'w[1]' },
        ],
      });
    const profile = [0.5, 0.25, 0.25, 1, -2, 0.5, 3];
    const byMatrix = ask(game({ linear: [-9, 2, -7], blocks: { p: own, q: b, r: c } }), profile);
    const text = `-9*u[1] + 2*u[2] - 7*u[3] + ${form(own, 'u', 'u')} + ${form(b, 'u', 'v')} + ${form(c, 'u', 'w')}`;
    const fields = simplex ? ['prediction', 'cross', 'bend', 'cost', 'gain', 'evidence'] : Object.keys(byMatrix);
    expectAlike(byMatrix, ask(game(text), profile), 1e-13, fields);
  });

  test('a large own block gives the same answer from kept factors as from fresh ones', () => {
    const own = matrix(12, 12).map((row, i) => row.map((entry, j) => entry + 30 * +(i === j)));
    const cost = { linear: own.map((row) => 9 * row[0] - 20), blocks: { p: own } };
    const seats = seatsOf(
      gameFromSpec({ players: [{ name: 'p', variables: { u: { size: 12, min: 0, max: 1 } }, cost }] }),
    );
    const agents = new Agents(seats);
    for (const rho of [1, 1, 5, 1]) {
      const question = {
        kind: 'predict',
        profile: floats(own.map(() => random.uniform())),
        rho: floats(own.map(() => rho)),
      };
      const { prediction, subgradient } = lists(agents.answer(question));
      expect(prediction).toEqual(lists(new Agents(seats).answer(question)).prediction);
      const again = prediction.map((y, j) =>
        Math.min(1, Math.max(0, y - subgradient[j] - rho * (y - question.profile[j]))),
      );
      expectAlike({ prediction: again }, { prediction }, 1e-12);
    }
  });

  test('a constant in the payoffs costs no accuracy, and stays in the cost', () => {
    const small = matrix(3, 4);
    const game = (offset) =>
      gameFromSpec({
        players: [
          {
            name: 'p',
            variables: { u: { size: 3, simplex: true } },
            cost: { linear: offset, blocks: { q: small.map((row) => row.map((entry) => entry + offset)) } },
          },
          { name: 'q', variables: { v: { size: 4, simplex: true } }, cost: 'v[1]' },
        ],
      });
    const profile = [0.1, 0.2, 0.7, 0.3, 0.3, 0.3, 0.1];
    const { cost, ...rest } = ask(game(0), profile);
    const shifted = ask(game(1e12), profile);
    expect(shifted).toMatchObject(rest);
    expectAlike(shifted, { cost: [2e12 + cost[0]] }, 1e-15);
  });
});

test('a table agrees with its expected cost as a formula, at every position', () => {
  const [shape, names] = [
    [2, 3, 2, 2],
    ['a', 'b', 'c', 'd'],
  ];
  const random = seededRandom(4);
  const costs = floats(Array.from({ length: 24 }, () => 1 + random.integer(20)));
  const outcome = (k) =>
    shape.map((count, i) => `${names[i]}[${1 + (Math.floor(k / [1, 2, 6, 12][i]) % count)}]`).join('*');
  const cost = Array.from(costs, (entry, k) => `${entry}*${outcome(k)}`).join(' + ');
  const game = gameFromSpec({
    players: shape.map((size, i) => ({ name: `p${i}`, variables: { [names[i]]: { size, simplex: true } }, cost })),
  });
  const tables = { ...game, costs: shape.map((_, position) => ({ kind: 'table', shape, position, costs })) };
  const profile = [0.4, 0.6, 0.2, 0.3, 0.5, 0.9, 0.1, 0.25, 0.75];
  expectAlike(ask(tables, profile), ask(game, profile), 1e-13, [
    'prediction',
    'cross',
    'bend',
    'cost',
    'gain',
    'evidence',
  ]);
});

describe('costs given as code', () => {
  const box = { min: 0, max: 2 };
  const asCode = (text, size) => {
    const f = native(text);
    return (v) => {
      const u = size === 1 ? [v.a] : [v.a, v.b];
      if (u.some((at) => at < 0 || at > 2)) throw new Error('outside the bounds');
      return f(u, v.z);
    };
  };

  test.each([
    ['exp(a) - 3*a*z', [0.3]],
    ['exp(a) - 3*a*z', [0]],
    ['exp(a) - 3*a*z', [1e-13]],
    ['exp(a) + 3*a*z', [2]],
    ['a - 4*a/(a + z)', [1.7]],
    ['a*log(a) + 9*a*z', [1e-3]],
    ['(a - z)^2 + a*b + exp(b) - 3*b', [0, 1.5]],
    ['sqrt(1 + (a - b)^2) + (a + b - z)^4 + b^2', [1, 0.5]],
  ])('%s at %j agrees with the formula, from values within the bounds', (text, x) => {
    const variables = x.length === 1 ? { a: box } : { a: box, b: box };
    const [code, formula] = [solo(variables, asCode(text, x.length)), solo(variables, text)];
    const options = { z: 0.8, sizes: [...x, 0].map(() => 1) };
    const [actual, expected] = [code.predict(x, 0.5, options), formula.predict(x, 0.5, options)];
    expectAlike(actual, expected, 2e-11, ['prediction', 'marginal', 'subgradient', 'singular']);
    expectAlike(actual, expected, 1e-5);
    expectAlike(code.certify(x, { z: 0.8 }), { ...formula.certify(x, { z: 0.8 }), evidence: Evidence.sampled }, 1e-11);
  });

  test('a linear cost is spared its Hessian', () => {
    const size = 60;
    const slopes = Array.from({ length: size }, (_, j) => Math.cos(j));
    let gradients = 0;
    const cost = {
      reads: [],
      value: (_, { x }) => x.reduce((sum, share, j) => sum + share * slopes[j], 0),
      gradient: () => (gradients++, { x: slopes }),
    };
    const predictionOf = (cost) => {
      const game = gameFromSpec({ players: [{ name: 'p', variables: { x: { size, simplex: true } }, cost }] });
      const [profile, rho] = [1 / size, 5].map((value) => new Float64Array(size).fill(value));
      return lists(new Agents(seatsOf(game)).answer({ kind: 'predict', profile, rho }));
    };
    expectAlike(predictionOf(cost), predictionOf({ linear: slopes }), 1e-13, ['prediction']);
    expect(gradients).toBeLessThan(size / 2);
  });

  test.each([1e-9, 1e9])('differences assume no scale: lengths of %d', (length) => {
    const player = solo({ a: {} }, (v) => 1e12 * (Math.exp(v.a / length) - (3 * v.a) / length));
    for (const x of [0, length]) {
      expectAlike({ y: player.predict([x], 1e-3 / length ** 2).prediction[0] / length }, { y: Math.log(3) }, 1e-11);
    }
  });

  test('a supplied gradient is used, and bend keeps its order', () => {
    const cost = {
      reads: ['z'],
      value: (v) => v.z * v.a ** 3,
      gradient: (v) => ({ a: 3 * v.z * v.a ** 2, z: v.a ** 3 }),
    };
    const e = 2 ** -36;
    const { marginal, bend, cross } = solo({ a: {} }, cost).predict([1 + e], 1, { z: 2, deviation: [1] });
    expect(marginal).toEqual([6 * (1 + e) ** 2]);
    expectAlike({ bend: bend[0] / e ** 2, cross: cross[0] / e }, { bend: 6, cross: 3 }, 1e-5);
  });

  test('a kink hidden in code is not missed by the certificate', () => {
    const player = solo({ a: box }, (v) => 3 * Math.abs(v.a - 0.7) - v.a);
    expectAlike(player.certify([0.7001]), { gain: 2e-4 }, 1e-8);
  });

  test('an exception names the player', () => {
    const player = solo({ a: {} }, () => {
      throw new RangeError('no licence');
    });
    expect(() => player.predict([0], 1)).toThrow('The cost of player me failed: no licence');
  });
});
