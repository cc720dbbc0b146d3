import { seededRandom } from '@kyfan/numerics';
import { randomText } from '../../test/formulas';
import { Evaluator, parseFormula, toFormula } from '..';

const many = (count, make) => Array.from({ length: count }, (_, k) => make(k));

/** x1 to x[own] are the own variables, and the rest are inputs. */
function evaluatorOf(text, own, variables, point) {
  const formula = toFormula(parseFormula(text), variables, (leaf) => leaf.name.slice(1) - 1);
  const evaluator = new Evaluator(formula, variables, own);
  evaluator.slots.set(point);
  evaluator.differentiate();
  return evaluator;
}

function rowBySweep(evaluator, j, own, variables) {
  evaluator.direction.fill(0, 0, own)[j] = 1;
  evaluator.hessianTimes();
  evaluator.hessianTimesByInputs();
  return Array.from(evaluator.product.subarray(0, variables));
}

function dense({ diagonal, offDiagonal, lowRank = [] }) {
  const matrix = Array.from(diagonal, (entry, i) => many(diagonal.length, (j) => (i === j ? entry : 0)));
  offDiagonal?.value.forEach((entry, k) => {
    matrix[offDiagonal.row[k]][offDiagonal.column[k]] = matrix[offDiagonal.column[k]][offDiagonal.row[k]] = entry;
  });
  for (const { row, slope } of lowRank)
    row.index.forEach((i, k) => row.index.forEach((j, l) => (matrix[i][j] += slope * row.value[k] * row.value[l])));
  return matrix;
}

test('the sparse Hessian of random formulas with short and long sums agrees with the sweeps', () => {
  const random = seededRandom(1);
  const x = () => `x${1 + random.integer(24)}`;
  const sum = () =>
    `(${many([1, 3, 16, 30][random.integer(4)], () => [x(), `${x()}^2`, `0.5*${x()}`][random.integer(3)]).join(' + ')})/9`;
  let [checked, lifted] = [0, 0];
  for (let trial = 0; trial < 120; trial++) {
    const parts = { a: sum(), b: sum(), c: sum() };
    const text = randomText(random, 3).replace(/\b[abc]\b/g, (name) => `(${parts[name]})`);
    const evaluator = evaluatorOf(
      text,
      20,
      24,
      many(24, () => 0.5 + random.uniform()),
    );
    const rows = many(20, (j) => rowBySweep(evaluator, j, 20, 20)).flat();
    const hessian = evaluator.hessian();
    const scale = 1 + evaluator.terms() + Math.hypot(...rows);
    if (!(scale < 1e6)) continue;
    checked++;
    lifted += +!!hessian.lowRank;
    expect(
      Math.hypot(
        ...dense(hessian)
          .flat()
          .map((entry, k) => entry - rows[k]),
      ),
    ).toBeLessThan(1e-12 * scale);
  }
  expect([checked > 80, lifted > 30]).toEqual([true, true]);
});

describe.each([
  ['the square of a total', (xs) => `3*(${xs.join(' + ')})^2`],
  ['a norm', (xs) => `norm(${xs})`],
  ['log-sum-exp', (xs) => `log(${xs.map((x) => `exp(${x})`).join(' + ')})`],
  ['shares of a total', (xs) => `(${xs.map((x, j) => `${j}*${x}`).join(' + ')})/(${xs.join(' + ')})`],
])('%s', (_, textOf) => {
  test('needs memory in proportion', () => {
    const evaluator = evaluatorOf(
      textOf(many(500, (j) => `x${j + 1}`)),
      500,
      500,
      many(500, () => 1),
    );
    const { offDiagonal, lowRank } = evaluator.hessian();
    expect(offDiagonal).toBeUndefined();
    expect(lowRank.length).toBeLessThanOrEqual(3);
  });
});

test('row norms are exact where long sums share no variables', () => {
  const range = (from, to) => many(to - from, (k) => `${k + 1}*x${from + k + 1}`).join(' + ');
  const text = `(${range(0, 10)})^2*x13 + log(1 + x11/(${range(13, 30)})) + x12^3*x13`;
  const evaluator = evaluatorOf(
    text,
    12,
    30,
    many(30, (k) => 1 + k / 7),
  );
  const weight = Float64Array.from(many(30, (k) => 2 + (k % 3)));
  for (const first of [0, 12]) {
    const out = new Float64Array(12);
    evaluator.rowNorms().squares(weight, first, out);
    out.forEach((square, j) => {
      const terms = rowBySweep(evaluator, j, 12, 30).map((entry, k) => entry * weight[k]);
      expect(square / Math.hypot(...terms.slice(first)) ** 2).toBeCloseTo(1, 12);
    });
  }
});

test('the slopes of the kinks are those of their gaps', () => {
  const evaluator = evaluatorOf('max(2*x1, x2^2) + norm(x3, x1*x3)', 2, 3, [1, 3, 5]);
  const slopes = evaluator.kinkSlopes().map(({ index, value }) => [Array.from(index), Array.from(value)]);
  expect(slopes).toEqual([
    [
      [0, 1],
      [2, -6],
    ],
    [[], []],
    [[0], [5]],
  ]);
});
