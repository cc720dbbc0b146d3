import { Screen } from './screen';

function screenOn(isTTY) {
  const seen = [];
  const stream = { isTTY, write: (text) => seen.push(text.replace('\r\x1b[K', '<')) };
  return { screen: new Screen(stream, stream), seen };
}

beforeEach(() => {
  jest.useFakeTimers();
  jest.replaceProperty(process, 'env', { NO_COLOR: '1' });
});
afterEach(() => jest.useRealTimers());

test('a status stays under the output, and shows its age while nothing else happens', () => {
  const { screen, seen } = screenOn(true);
  screen.showStatus('Reading');
  screen.write('stderr', 'warning\n');
  jest.advanceTimersByTime(2100);
  screen.close();
  expect(seen).toEqual(['<Reading', '<', 'warning\n', '<Reading', '<Reading (1 s)', '<Reading (2 s)', '<']);
});

test('a held status is cleared, but not replaced', () => {
  const { screen, seen } = screenOn(true);
  screen.showStatus('round 1');
  screen.hold('Stopping');
  for (const text of ['round 2', '']) screen.showStatus(text);
  expect(seen).toEqual(['<round 1', '<Stopping', '<']);
});

test('a pipe gets the output alone', () => {
  const { screen, seen } = screenOn(false);
  screen.showStatus('Reading');
  screen.write('stdout', 'result');
  expect(seen).toEqual(['result']);
});
