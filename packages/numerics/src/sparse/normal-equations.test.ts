import { seededRandom } from '../random';
import { NormalEquations, NormalMatrix, SmallPivot } from './normal-equations';

// Full columns and long rows are taken four at a time, so the patterns run from full, through one hole, to sparse.
test.each([1, 0.999, 0.9, 0.3, 0.05])(
  'A·G·Aᵀ is solved at a density of %d, with rows and columns left out',
  (density) => {
    for (let seed = 0; seed < 6; seed++) {
      const random = seededRandom(seed);
      const [m, n] = [30 + seed, 90 + seed];
      const entry = (i, j) => (i === j ? 5 : random.uniform() < density ? random.normal() : 0);
      const dense = Array.from({ length: m }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
      const matrix = { start: [0], column: [], value: [] };
      for (const row of dense) {
        row.forEach((value, j) => value && matrix.column.push(j) && matrix.value.push(value));
        matrix.start.push(matrix.column.length);
      }
      const give = Float64Array.from({ length: n }, () => 0.5 + random.uniform());
      const free = Uint8Array.from({ length: n }, (_, j) => +(j < m || random.uniform() < 0.8));
      const isKept = (i) => seed % 2 === 0 || i % 11 !== 5;

      const equations = new NormalEquations(m, n);
      const normal = new NormalMatrix(matrix, Int32Array.from(dense.keys()), give, free);
      const softness = Float64Array.from(dense, (_, i) => (isKept(i) ? 0 : -Infinity));
      equations.factor(Object.assign(normal, { count: m, to: n, softness }), 0, SmallPivot.leftOut);
      const right = Float64Array.from({ length: m }, () => random.normal());
      const z = right.slice();
      equations.solve(z);

      const u = give.map((weight, j) => weight * free[j] * dense.reduce((sum, row, i) => sum + row[j] * z[i], 0));
      const errors = dense.map((row, i) => (isKept(i) ? row.reduce((sum, a, j) => sum + a * u[j], -right[i]) : z[i]));
      expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-11);
    }
  },
);
