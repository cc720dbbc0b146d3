import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { market, progress, result, settings } from '../fixtures/run';
import { openTrace, readTrace } from '.';

const folder = mkdtempSync(join(tmpdir(), 'kyfan-series-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Each car has an entry for each hour, the first of which is fixed. In iteration n, coordinate j is j + n. */
async function traced(cars: number, labels: (string | number)[]) {
  const size = labels.length;
  const indices = [{ name: 't', set: 'hours', labels }];
  const game = market(Array.from({ length: cars }, (_, i) => `car${i}`));
  game.dimension = cars * size;
  game.players = game.players.map((player, i) => ({
    ...player,
    offset: i * size,
    variables: [{ name: 'x', size, vector: true, simplex: false, indices }],
    lower: labels.map(() => 0),
    upper: labels.map((_, t) => t),
  }));
  const twice = (t: number) => ({ constant: 0, index: [t], coefficient: [2], terms: [] });
  game.named = { sums: [], list: [{ name: 'load', indices, entries: labels.map((_, t) => twice(t)) }] };
  game.shared[0].row = 0;
  game.sharedIndices = [{ name: 'cap', indices: [{ name: 'side', labels: ['up'] }] }];

  const path = join(folder, `${cars}.jsonl`);
  const trace = openTrace(path, { game, settings, warn: () => undefined });
  trace.progress(progress(game, 1));
  const end = result(game);
  trace.finish({
    ...end,
    players: end.players.map((player, i) => ({
      ...player,
      strategy: { x: labels.map(() => i) },
      indices: { x: { t: labels } },
    })),
    prices: { cap: [7] },
    aggregates: { n: cars, load: labels.map((_, t) => (t ? t : null)) },
    indices: { aggregates: { load: { t: labels } } },
  });
  trace.close();
  const records = [];
  for await (const record of readTrace(path, (message) => records.push(message))) records.push(record);
  return { header: records[0], frame: records[1], end: records[2].result, bytes: statSync(path).size };
}

test('each iteration and the result have the values along the index, and entries go by their labels', async () => {
  const { header, frame, end } = await traced(2, ['day', 'night']);
  expect(header.game.series).toMatchObject([
    { kind: 'aggregate', name: 'load', index: 't', set: 'hours', labels: ['day', 'night'] },
    { kind: 'price', name: 'cap' },
    { kind: 'variable', name: 'x', lines: ['car0', 'car1'] },
  ]);
  expect(frame.series).toEqual([[2, 4], [3], [1, 2, 3, 4]]);
  expect(end).toMatchObject({
    series: [[null, 1], [7], [0, 0, 1, 1]],
    aggregates: [['n', 2]],
    prices: [['cap[up]', 7]],
  });
  expect(header.game.coordinates[3].label).toBe('car1.x[night]');
  expect(end.players[1].strategy[1]).toEqual(['x[night]', 1]);
});

test('of a large game a trace keeps a sample and the spread of all, and no fixed coordinate', async () => {
  const { header, frame, end, bytes } = await traced(
    101,
    Array.from({ length: 500 }, (_, t) => t + 1),
  );
  const { lines, labels, followed } = header.game.series[2];
  expect([lines.length, labels.length, labels.at(-1), followed, frame.series[2]]).toEqual([10, 200, 500, false, []]);
  expect([10, 11, 12].map((line) => end.series[2][line * 200])).toEqual([0, 50, 100]);
  expect(header.game.coordinates.every(({ upper }) => upper > 0)).toBe(true);
  expect(bytes).toBeLessThan(70_000);
});
