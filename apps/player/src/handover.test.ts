import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packOrders, readOrders } from './handover';

const folder = mkdtempSync(join(tmpdir(), 'kyfan-handover-'));
afterAll(() => rmSync(folder, { recursive: true }));

const large = Float64Array.from({ length: 20_001 }, (_, k) => Math.sin(k)).subarray(1);
const steps = [
  { op: 'slot', slot: 70_000 },
  { op: 'constant', value: -0.1 },
  ...['negate', 'cos'].map((op, a) => ({ op, a })),
  ...['add', 'norm'].map((op, a) => ({ op, a, b: 3 })),
];
const formula = { steps, slots: 70_001 };
const player = (name, more) => ({
  ...{ name, variables: [{ name: 'x', size: 2 }], offset: 70_000, weight: 0.5, maximizes: false },
  ...{ lower: [-Infinity, -0], upper: [0.1, Infinity], start: [NaN, 3], constraints: [], reads: [] },
  ...more,
});
const rarities = [{ maximizes: true }, { taken: [0] }, { generalized: { shares: [] } }, { constraints: [{ row: 1 }] }];
const seats = [
  { index: 0, player: player('a'), cost: { kind: 'matrix', large, small: Float64Array.of(-0, Infinity) } },
  {
    index: 1,
    player: player('b'),
    cost: { kind: 'matrix', large, other: large.map((value) => -value), empty: new Float64Array(0) },
  },
  ...[2, 3, 4, 100].map((index, k) => ({
    index,
    player: player(`p${index}`, { reads: Array.from({ length: index }, (_, r) => 70_000 + r), ...rarities[k] }),
    cost: { kind: 'formula', formula, parameters: Array.from(large.subarray(0, index)), shares: [] },
  })),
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
  const [first, second] = read(whole).seats.map(({ cost }) => cost);
  const bits = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64');
  expect([first.large, first.small, second.other, second.empty].map(bits)).toEqual(
    [large, seats[0].cost.small, seats[1].cost.other, seats[1].cost.empty].map(bits),
  );
  expect(second.large).toBe(first.large);
  expect(whole.length).toBeLessThan(2.05 * large.byteLength);
});

test('players and their formulas arrive whole, and seats that share a formula still do', () => {
  const arrived = read(whole).seats.slice(2);
  expect(arrived).toEqual(seats.slice(2));
  expect(arrived[1].cost.formula).toBe(arrived[0].cost.formula);
});

test.each([0, 3, 20, whole.length - 1])('orders that end after %i bytes are none', (length) =>
  expect(read(whole.subarray(0, length))).toBeUndefined(),
);
