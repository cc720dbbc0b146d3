import { InputError } from '@kyfan/game';
import { resolveNetwork } from './conditions';

test('fills in a perfect network', () => {
  expect(resolveNetwork({})).toEqual({ latency: 0, jitter: 0, straggler: 0, dropouts: 0, downtime: 1000, seed: 1 });
});

test.each([
  [{ latency: -1 }, 'latency cannot be -1'],
  [{ jitter: NaN }, 'jitter cannot be NaN'],
  [{ straggler: Infinity }, 'straggler cannot be Infinity'],
  [{ bandwidth: 0 }, 'at least 0.001 Mbit/s'],
  [{ dropouts: 1 }, 'from 0 to 0.9'],
  [{ seed: 1.5 }, 'whole number'],
  [{ latency: '20' }, 'must be a number'],
])('refuses %o', (given, message) => {
  expect(() => resolveNetwork(given)).toThrow(InputError);
  expect(() => resolveNetwork(given)).toThrow(message);
});
