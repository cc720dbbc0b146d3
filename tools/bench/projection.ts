/** Our projections beside the QP solver of highs, on a fleet of batteries under a shared cap. */
import { convexSet, linearFunction, seededRandom } from '@kyfan/numerics';
import loadHighs from 'highs';
import { cpuMilliseconds, type Benchmark, type Comparison } from './harness';

const indices = (count: number): number[] => [...Array(count).keys()];

/** Each hour of each home has a charge, a discharge and a store. A row is at most, or equal to, its side. */
function batteries(homes: number): { index: number[]; value: number[]; side: number; equality: boolean }[] {
  const stores = indices(24 * homes).map((k) => {
    const [index, value] = [
      [3 * k - 1, 3 * k, 3 * k + 1, 3 * k + 2],
      [-0.995, -0.95, 1.05, 1],
    ];
    const skip = k % 24 ? 0 : 1;
    return { index: index.slice(skip), value: value.slice(skip), side: 2.5 * skip, equality: true };
  });
  const caps = indices(24).map((t) => ({
    index: indices(homes).flatMap((i) => [72 * i + 3 * t, 72 * i + 3 * t + 1]),
    value: indices(homes).flatMap(() => [1, -1]),
    side: 0.3 * homes,
    equality: false,
  }));
  return [...stores, ...caps];
}

export const projection: Benchmark = async ({ seed, quick }) => {
  const [highs, random] = [await loadHighs(), seededRandom(seed)];
  const comparisons: Comparison[] = [];
  for (const homes of quick ? [2] : [3, 10, 20]) {
    const [rows, columns] = [batteries(homes), indices(72 * homes)];
    const [lower, upper] = [columns.map(() => 0), columns.map((j) => (j % 3 === 2 ? 5 : 3))];
    const restrictions = rows.map((row) => ({
      g: linearFunction(row, -row.side),
      equality: row.equality,
      coupling: !row.equality,
    }));
    const set = convexSet({ lower, upper, simplices: [], restrictions });
    const starts = [0];
    for (const { index } of rows) starts.push(starts.at(-1)! + index.length);
    const shape = { numRows: rows.length, numCols: columns.length };
    const model = highs.createModel({
      ...shape,
      colCost: lower,
      colLower: lower,
      colUpper: upper,
      rowLower: rows.map(({ side, equality }) => (equality ? side : -Infinity)),
      rowUpper: rows.map(({ side }) => side),
      matrix: {
        format: 'csr',
        ...shape,
        starts,
        indices: rows.flatMap((row) => row.index),
        values: rows.flatMap((row) => row.value),
      },
      hessian: {
        format: 'triangular',
        dimension: columns.length,
        starts: indices(columns.length + 1),
        indices: columns,
        values: columns.map(() => 1),
      },
    });
    model.options.set({ output_flag: false, time_limit: 20, qp_allow_hot_start: true });
    const [out, multipliers] = [new Float64Array(columns.length), new Float64Array(rows.length)];
    let v = Float64Array.from(columns, () => 6 * random.uniform() - 1);
    for (const start of ['cold', 'nearby']) {
      v = v.map((entry) => entry + 0.01 * random.uniform());
      const near = start === 'nearby' ? out.slice() : undefined;
      const ours = cpuMilliseconds(() => set.project(v, out, { multipliers, near }));
      const last = near && { solution: model.getSolution(), basis: model.getBasis() };
      v.forEach((entry, j) => model.changeColCost(j, -entry));
      if (last) {
        model.setSolution(last.solution);
        model.setBasis(last.basis);
      }
      const baseline = cpuMilliseconds(() => model.run());
      const { colValue } = model.getSolution();
      const error = Math.max(...out.map((entry, j) => Math.abs(entry - colValue[j])));
      const what = `${homes} batteries, ${start}`;
      comparisons.push(
        { what, unit: 'CPU ms', ours, baseline, against: 'highs' },
        {
          what: `${what}: difference`,
          unit: 'kW',
          ours: error,
          baseline: 1e-4,
          against: 'allowed',
          target: { atMost: 1 },
        },
      );
    }
    model.dispose();
  }
  return comparisons;
};
