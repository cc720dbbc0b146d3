import { Cancelled, cancelWhen, convexSet } from '..';
import { randomProblem } from '../../test/problems';
import { SPARSE_SETS, sparseProblem } from '../../test/sparse-problems';

/** The package once more, with caches of its own, in a world whose `WebAssembly.Instance` is `instantiate`. */
function numericsWith(instantiate) {
  let numerics;
  jest.isolateModules(() => (numerics = require('..'))); // eslint-disable-line @typescript-eslint/no-require-imports
  return (description) => {
    const set = numerics.convexSet(description);
    const project = (...args) => {
      const spy = jest.spyOn(WebAssembly, 'Instance').mockImplementation(instantiate);
      try {
        return set.project(...args);
      } finally {
        spy.mockRestore();
      }
    };
    return { project };
  };
}

function outcome(setOf, { description, v, metric, lowRank }) {
  const [x, dx, multipliers] = [v.slice(), v.slice(), new Float64Array(description.restrictions.length)];
  const set = setOf(description);
  set.project(v, x, { metric, lowRank, multipliers });
  const shifted = v.map((entry, j) => entry * (1 + Math.sin(j) / 4));
  set.project(shifted, x, { metric, lowRank, multipliers, near: x })(dx, dx);
  return { x, dx, multipliers };
}

const problems = () => [
  ...Object.keys(SPARSE_SETS).map((kind) => sparseProblem(kind, 0)),
  ...Array.from({ length: 100 }, (_, seed) =>
    randomProblem(seed, { size: 8, rows: 12, weights: 20, units: 5, lowRank: 1, blocks: seed % 10 ? undefined : 12 }),
  ),
];

test('the solver gives the same bits without WebAssembly', () => {
  const refuse = jest.fn(() => {
    throw new RangeError('out of memory');
  });
  const plain = numericsWith(refuse);
  for (const problem of problems()) expect(outcome(plain, problem)).toEqual(outcome(convexSet, problem));
  expect(refuse).toHaveBeenCalled();
});

test('a projection that uses up its WebAssembly memory is done again without', () => {
  const { Instance } = WebAssembly;
  const grow = jest.fn((module, imports) => {
    const { memory } = imports.env;
    const instance = new Instance(module, imports);
    // Takes all but the last 64 KB of the 2 GB, without touching them.
    for (const bytes of [2 ** 29, 2 ** 29, 2 ** 29, 2 ** 29 - 2 ** 16]) instance.exports.newFlags(bytes);
    expect(memory.buffer.byteLength).toBe(2 ** 31);
    return instance;
  });
  const problem = sparseProblem(Object.keys(SPARSE_SETS)[0], 1);
  expect(outcome(numericsWith(grow), problem)).toEqual(outcome(convexSet, problem));
  expect(grow).toHaveBeenCalled();
});

test('a projection can be cancelled at any poll, and the next is as if it had not begun', () => {
  const problem = sparseProblem(Object.keys(SPARSE_SETS)[0], 2);
  const expected = outcome(convexSet, problem);
  const set = convexSet(problem.description);
  for (const polls of [1, 3, 10]) {
    let left = polls;
    const before = cancelWhen(() => --left === 0);
    expect(() => outcome(() => set, problem)).toThrow(Cancelled);
    cancelWhen(before);
    expect(outcome(() => set, problem)).toEqual(expected);
  }
});
