import { figureOf } from './figure';
import { axesOf, pointsOf } from './grid';
import { bandOf, quartilesOf } from './seeds';
import { medianRecordsOf } from './tables';

test('quartiles are interpolated', () => {
  expect([quartilesOf([50, 10, 30, 20, 400]), quartilesOf([0, 8]), quartilesOf([3])]).toEqual([
    [20, 30, 50],
    [2, 4, 6],
    [3, 3, 3],
  ]);
});

test('the median line ends with the median run, and runs that have ended keep their height', () => {
  const { median, outline } = bandOf([1, 2, 4].map((end) => [0, end].map((x) => [x, (8 * x) / end])));
  expect([median[0], median.at(-1)]).toEqual([
    [0, 0],
    [2, 8],
  ]);
  expect(outline.filter(([x]) => x === 3).map(([, y]) => y)).toEqual([7, 8]);
});

test('runs that differ only in their seeds make one line and one row, and a quorum only concerns its method', () => {
  const axes = axesOf({ method: ['accelerated', 'asynchronous'], quorum: [0.5, 1], seed: ['1..2', 9] }, {});
  const runs = pointsOf(axes).map((point) => {
    const seed = point.at(-1);
    const curve = [1, 10 * seed].map((rounds) => ({ rounds, residual: 1 / rounds }));
    return { game: 'g', point, curve, rounds: 10 * seed, status: seed === 9 ? 'stalled' : 'solved' };
  });
  expect(medianRecordsOf(axes, runs)).toMatchObject(
    [null, 0.5, 1].map((quorum) => ({ quorum, runs: 3, solved: 2, 'rounds.median': 20, 'bytes.median': null })),
  );
  const svg = figureOf({ axes, runs }, 'rounds');
  const labels = [...svg.matchAll(/>(a[^<]*|median[^<]*)</g)].map(([, label]) => label);
  expect(labels).toEqual([
    'accelerated',
    'asynchronous, quorum = 0.5',
    'asynchronous, quorum = 1',
    'median and quartiles of 3 seeds',
  ]);
  expect(svg.match(/<polygon/g)).toHaveLength(3 + 1);
});

test.each([
  [{ seed: ['5..1'] }, 'a range must rise'],
  [{ seed: ['1..99999999999'] }, 'at most 10000 seeds'],
  [{ method: ['accelerated'], quorum: [0.8] }, 'quorum is for the method asynchronous'],
])('refuses %j', (vary, message) => {
  expect(() => axesOf(vary, {})).toThrow(message);
});
