import { seededRandom } from '../random';
import { NormalEquations } from './normal-equations';

// Full columns and supernodes are taken four at a time, so the patterns run from full, through one hole, to sparse.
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
      const judge = (pivot, i) => (isKept(i) ? pivot : 0);
      equations.factor(matrix, Int32Array.from(dense.keys()), m, { give, free, from: 0, to: n }, judge);
      const right = Float64Array.from({ length: m }, () => random.normal());
      const z = right.slice();
      equations.solve(z);

      const u = give.map((weight, j) => weight * free[j] * dense.reduce((sum, row, i) => sum + row[j] * z[i], 0));
      const errors = dense.map((row, i) => (isKept(i) ? row.reduce((sum, a, j) => sum + a * u[j], -right[i]) : z[i]));
      expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-11);
    }
  },
);
