import fc from 'fast-check';
import { fingerprint } from './fingerprint';
import { Router, shareOf, sizesOf, viewOf } from './routing';

const players = [
  { offset: 0, lower: [0, 0], reads: [3, 5] },
  { offset: 2, lower: [0], reads: [] },
  { offset: 3, lower: [0], reads: [0, 2, 5] },
];
const game = { dimension: 4, players, aggregates: [{}, {}] };
const vector = (...values) => Float64Array.from(values);

test('a view holds what its players own or read, once each and in order', () => {
  expect([...viewOf([players[0]])]).toEqual([0, 1, 3, 5]);
  expect([...viewOf([players[1]])]).toEqual([2]);
  expect([...viewOf(players)]).toEqual([0, 1, 2, 3, 5]);
  expect(sizesOf([players[0], players[2]])).toEqual({ view: 5, own: 3, read: 5, player: 2 });
});

test('a process is sent only its part of a question', () => {
  const router = new Router(game);
  const question = { kind: 'predict', profile: vector(10, 11, 12, 13, 14, 15), rho: vector(1, 2, 3, 4) };
  expect(router.slice(question, router.route([2]), {})).toEqual({
    kind: 'predict',
    profile: vector(10, 12, 13, 15),
    rho: vector(4),
  });
});

test('the answers of processes whose players interleave land in player order', () => {
  const router = new Router(game);
  const answer = router.blankAnswer({ kind: 'predict' });
  const part = (own, cross, each) => {
    return { prediction: own, marginal: own, subgradient: own, cross, bend: each, slack: each, singular: each };
  };
  router.place(part(vector(3), vector(), vector(8)), router.route([1]), answer);
  router.place(part(vector(1, 2, 4), vector(1, 2, 3, 4, 5), vector(7, 9)), router.route([0, 2]), answer);
  expect(answer).toEqual(part(vector(1, 2, 3, 4), vector(1, 2, 3, 4, 5), vector(7, 8, 9)));
});

test.each([[[1]], [[1, 2]], [[0, 2]]])('the long strategies of players %j go out and come back in place', (seated) => {
  const long = [0, 1, 2].map((i) => ({ offset: 100 * i, lower: Array(100).fill(0), reads: [] }));
  const router = new Router({ dimension: 300, players: long, aggregates: [] });
  const route = router.route(seated);
  const profile = Float64Array.from({ length: 300 }, (_, j) => j + 1);
  const isSeated = (j) => seated.includes(Math.floor(j / 100));
  const part = router.slice({ kind: 'predict', profile }, route, {}).profile;
  expect(part).toEqual(profile.filter((_, j) => isSeated(j)));
  const prediction = new Float64Array(300);
  router.place({ prediction: part }, route, { prediction });
  expect(prediction).toEqual(profile.map((entry, j) => (isSeated(j) ? entry : 0)));
});

test('the shares of any number of ranks are even, and seat each player once', () => {
  const property = fc.property(fc.nat(200), fc.integer({ min: 1, max: 300 }), (count, size) => {
    const shares = Array.from({ length: size }, (_, rank) => shareOf(count, rank, size));
    expect(shares.flat()).toEqual([...Array(count).keys()]);
    expect(Math.max(...shares.map((share) => share.length))).toBe(Math.ceil(count / size));
  });
  fc.assert(property, { seed: 1 });
});

test('a fingerprint ignores the order of keys and the sharing of formulas, and nothing else', () => {
  const formula = () => ({ steps: [{ op: 'slot', slot: 0 }], slots: 1 });
  const shared = formula();
  const print = fingerprint({ name: 'a', terms: [shared, shared], upper: [Infinity] });
  expect(fingerprint({ upper: [Infinity], terms: [formula(), formula()], name: 'a', row: undefined })).toBe(print);
  expect(fingerprint({ name: 'a', terms: [shared, shared], upper: [NaN] })).not.toBe(print);
  expect(fingerprint(game, [vector(1, 2)])).not.toBe(fingerprint(game, [vector(1, 3)]));
});
