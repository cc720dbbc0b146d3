/** Our own dense linear algebra beside ml-matrix's. */
import { Cholesky, leastSquares, seededRandom } from '@kyfan/numerics';
import { CholeskyDecomposition, Matrix, QrDecomposition } from 'ml-matrix';
import { cpuMilliseconds, medians, type Benchmark, type Comparison } from './harness';

export const dense: Benchmark = async ({ seed, quick }) => {
  const random = seededRandom(seed);
  const draw = (rows: number, columns: number): Matrix =>
    Matrix.rand(rows, columns, { random: () => random.uniform() });
  const comparisons: Comparison[] = [];
  async function compare(what: string, work: number, ...tasks: (() => unknown)[]): Promise<void> {
    const repeats = Math.ceil((quick ? 1e6 : 2e7) / work);
    const timed = (task: () => unknown) => () =>
      cpuMilliseconds(() => {
        for (let k = 0; k < repeats; k++) task();
      }) / repeats;
    const [ours, baseline] = await medians(3, ...tasks.map(timed));
    comparisons.push({ what, unit: 'CPU ms', ours, baseline, against: 'ml-matrix' });
  }
  for (const length of quick ? [100, 5000] : [100, 5000, 100_000]) {
    const [target, ...columns] = draw(11, length)
      .to2DArray()
      .map((row) => Float64Array.from(row));
    const [matrix, side] = [new Matrix(columns).transpose(), Matrix.columnVector(target)];
    await compare(
      `least squares, ${length} × 10`,
      100 * length,
      () =>
        leastSquares(
          columns.map((column) => column.slice()),
          target.slice(),
        ),
      () => new QrDecomposition(matrix).solve(side),
    );
  }
  for (const size of [10, 200]) {
    const root = draw(size, size);
    const matrix = root.mmul(root.transpose()).add(Matrix.eye(size));
    const rows = matrix.to2DArray();
    const factor = (): void => {
      const cholesky = new Cholesky();
      rows.forEach((row, i) => cholesky.append(row.slice(0, i + 1)));
    };
    await compare(`Cholesky, ${size} rows`, size ** 3, factor, () => new CholeskyDecomposition(matrix));
  }
  return comparisons;
};
