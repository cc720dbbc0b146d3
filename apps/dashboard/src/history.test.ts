import { Writable } from 'node:stream';
import { Feed } from './feed';
import { History } from './history';

const header = (name) => ({ type: 'header', game: { name } });
const frame = (iteration) => ({ type: 'iteration', iteration });
const iterations = (records) => records.filter(({ type }) => type === 'iteration').map(({ iteration }) => iteration);
const pace = { type: 'pace', speed: 'off', paused: false };

function run(history, from, to) {
  for (let iteration = from; iteration <= to; iteration++) history.add(frame(iteration));
  return history;
}

test('a short run is kept whole, and a long one keeps its opening, an even sample and its end', () => {
  expect(iterations(run(new History(), 1, 1000).records())).toHaveLength(1000);
  const history = run(new History(), 1, 300_001);
  const kept = iterations(history.records());
  expect(history.frames.length).toBeLessThanOrEqual(2000);
  expect([kept[199], kept.at(-1)]).toEqual([200, 300_001]);
  expect(Math.max(...kept.slice(1).map((iteration, k) => iteration - kept[k]))).toBeLessThan(1000);
});

test('a resumed run replaces what it repeats, and another game replaces everything', () => {
  const history = new History();
  history.add(header('a'));
  run(history, 1, 5).add({ type: 'result' });
  history.add(header('a'));
  expect(iterations(run(history, 3, 4).records())).toEqual([1, 2, 3, 4]);
  expect(history.result).toBeUndefined();
  history.add(header('b'));
  expect(iterations(run(history, 7, 7).records())).toEqual([7]);
});

test('the moment at which a player was lost outlasts its return in the same iteration', () => {
  const history = new History();
  for (const connected of [true, true, false, false, true, true]) {
    history.add({ type: 'seating', iteration: 1, shown: [{ connected }] });
  }
  expect(history.seatings.map(({ shown }) => shown[0].connected)).toEqual([false, true]);
});

test('nothing queues for a stalled browser, which catches up when it reads again', () => {
  const history = new History();
  const [written, waiting] = [[], []];
  const stream = new Writable({
    write(chunk, _, done) {
      written.push(JSON.parse(String(chunk).slice('data: '.length)));
      waiting.push(done);
    },
  });
  const feed = new Feed(stream, history);
  run(history, 1, 1);
  feed.update(pace);
  const buffered = stream.writableLength;
  for (let from = 2; from < 50_000; from += 1000) {
    run(history, from, from + 999);
    feed.update(pace);
  }
  expect(stream.writableLength).toBe(buffered);
  waiting.pop()();
  feed.update(pace);
  expect(iterations(written[1]).at(-1)).toBe(50_001);
  expect(written[1].length).toBeLessThanOrEqual(40);
  waiting.pop()();
  feed.update(pace);
  expect(written).toHaveLength(2);
  history.add({ type: 'result' });
  feed.update(pace);
  expect(iterations(written[2]).slice(0, 3)).toEqual([1, 2, 3]);
});
