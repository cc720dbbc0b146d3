import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packOrders, readOrders } from './handover';

const folder = mkdtempSync(join(tmpdir(), 'kyfan-handover-'));
afterAll(() => rmSync(folder, { recursive: true }));

const large = Float64Array.from({ length: 20_001 }, (_, k) => Math.sin(k)).subarray(1);
const shared = { steps: [1, 2] };
const seats = [
  { shared, large, small: Float64Array.of(-0, Infinity) },
  { shared, large, other: large.map((value) => -value), empty: new Float64Array(0) },
];
const whole = Buffer.concat(packOrders({ url: 'ws://127.0.0.1:1', seats }));

function read(bytes) {
  writeFileSync(join(folder, 'orders'), bytes);
  const descriptor = openSync(join(folder, 'orders'));
  const orders = readOrders(descriptor);
  closeSync(descriptor);
  return orders;
}

test('orders arrive bit for bit, and what seats share is sent once and stays shared', () => {
  const [first, second] = read(whole).seats;
  const bits = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64');
  expect([first.large, first.small, second.other, second.empty].map(bits)).toEqual(
    [large, seats[0].small, seats[1].other, seats[1].empty].map(bits),
  );
  expect(second.shared).toBe(first.shared);
  expect(second.large).toBe(first.large);
  expect(whole.length).toBeLessThan(2.01 * large.byteLength);
});

test.each([0, 3, 20, whole.length - 1])('orders that end after %i bytes are none', (length) =>
  expect(read(whole.subarray(0, length))).toBeUndefined(),
);
