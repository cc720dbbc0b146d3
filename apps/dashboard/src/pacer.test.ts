import { Pacer } from './pacer';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

/** A run whose iterations take no time. */
function start(pace, iterations = 1000) {
  const run = { pacer: new Pacer(pace), done: 0 };
  void (async () => {
    for (; run.done < iterations; run.done++) await run.pacer.hold();
  })();
  return run;
}

test('a run waits a little for its first browser, then goes at the speed asked', async () => {
  const run = start('5');
  await jest.advanceTimersByTimeAsync(4000);
  expect(run.done).toBe(0);
  run.pacer.watchedBy(1);
  await jest.advanceTimersByTimeAsync(2100);
  expect(run.done).toBe(11);
  expect(run.pacer.heldSeconds).toBeCloseTo(6);
});

test('with nobody watching, auto adds at most 40 seconds to a run of any length', async () => {
  const run = start('auto', 20_000);
  await jest.advanceTimersByTimeAsync(40_000);
  expect(run.done).toBe(20_000);
  expect(run.pacer.heldSeconds).toBeGreaterThan(20);
});

test('a paused run takes one iteration for each step', async () => {
  const run = start('paused');
  await jest.advanceTimersByTimeAsync(600_000);
  expect(run.done).toBe(0);
  for (const command of ['step', 'step', 'off']) run.pacer.command(command);
  await jest.advanceTimersByTimeAsync(10_000);
  expect(run.done).toBe(2);
  run.pacer.command('play');
  await jest.advanceTimersByTimeAsync(1);
  expect(run.done).toBe(1000);
});

test('a pause survives a reload, but not the leaving of the last browser', async () => {
  const run = start('paused');
  for (const browsers of [1, 0, 1, 1, 1, 1, 0]) {
    run.pacer.watchedBy(browsers);
    await jest.advanceTimersByTimeAsync(1000);
  }
  expect(run.done).toBe(0);
  await jest.advanceTimersByTimeAsync(3000);
  expect(run.done).toBe(1000);
});

test.each(['fast', '0', '-1', '', 'Infinity'])('the pace %j is refused', (pace) => {
  expect(() => new Pacer(pace)).toThrow('it must be auto, off, paused or iterations a second');
});
