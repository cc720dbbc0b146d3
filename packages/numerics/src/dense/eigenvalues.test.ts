import { buildSync } from 'esbuild';
import { symmetricEigenvalues } from '..';

test('eigenvalues ascend, each with its vector', () => {
  const { values, vectors } = symmetricEigenvalues([2, 0, 0, 0, 2, 3, 0, 3, 2]);
  expect(values).toEqual([-1, 2, 5].map((value) => expect.closeTo(value, 14)));
  expect(vectors[0][1] * vectors[0][2]).toBeCloseTo(-0.5, 14);
});

test('empty and non-finite matrices do not hang', () => {
  expect(symmetricEigenvalues([]).values).toEqual([]);
  expect(symmetricEigenvalues([1, NaN, NaN, 1]).values).toEqual([NaN, NaN]);
});

test('only a bundle that takes eigenvalues holds ml-matrix', () => {
  const holdsIt = (names) => {
    const stdin = { contents: `export { ${names} } from '..'`, resolveDir: __dirname };
    return buildSync({ stdin, bundle: true, write: false, platform: 'node' }).outputFiles[0].text.includes('ml-matrix');
  };
  expect([holdsIt('convexSet, linearMap, isDefinite'), holdsIt('symmetricEigenvalues')]).toEqual([false, true]);
});
