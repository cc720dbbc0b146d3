import { seededRandom } from '.';

const mean = (draw) => Array.from({ length: 20_000 }, draw).reduce((sum, value) => sum + value) / 20_000;

test('a seed gives one stream, and neighbouring seeds unrelated ones', () => {
  expect(seededRandom(5).uniform()).toBe(seededRandom(5).uniform());
  expect(mean((_, seed) => seededRandom(seed).uniform() * seededRandom(seed + 1).uniform())).toBeCloseTo(1 / 4, 2);
});

test('draws have the right moments and range', () => {
  const random = seededRandom(1);
  expect(mean(() => random.uniform() ** 2)).toBeCloseTo(1 / 3, 2);
  expect(mean(random.normal)).toBeCloseTo(0, 1);
  expect(mean(() => random.normal() ** 2)).toBeCloseTo(1, 1);
  expect(new Set(Array.from({ length: 100 }, () => random.integer(3)))).toEqual(new Set([0, 1, 2]));
});
