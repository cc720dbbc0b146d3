// Solves a zero-sum CSV matrix as a linear program. Arguments: the file, `simplex` or `ipm`, a time limit in seconds.
// Prints both mixes, or null if time ran out.
const { readFileSync } = require('node:fs');

const [file, solver, seconds] = process.argv.slice(2);
const payoffs = readFileSync(file, 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split(',').map(Number));
const [rows, columns] = [payoffs.length, payoffs[0].length];
const filled = (length, value) => new Array(length).fill(value);

// Minimize v over the column player's mix y, where Ay − v <= 0 and Σy = 1. The row player's mix is the dual.
const [starts, indices, values] = [[0], [], []];
for (const row of [...payoffs.map((row) => [...row, -1]), [...filled(columns, 1), 0]]) {
  row.forEach((value, j) => {
    if (value === 0) return;
    indices.push(j);
    values.push(value);
  });
  starts.push(values.length);
}

require('highs')().then((highs) => {
  const model = highs.createModel({
    numCols: columns + 1,
    numRows: rows + 1,
    colCost: [...filled(columns, 0), 1],
    colLower: [...filled(columns, 0), -Infinity],
    colUpper: filled(columns + 1, Infinity),
    rowLower: [...filled(rows, -Infinity), 1],
    rowUpper: [...filled(rows, 0), 1],
    matrix: { format: 'csr', numRows: rows + 1, numCols: columns + 1, starts, indices, values },
  });
  // Presolve finds nothing to remove in a dense random matrix, and only costs time.
  model.options.set({ output_flag: false, presolve: 'off', solver, time_limit: Number(seconds) });
  const { modelStatus } = model.run();
  const { colValue, rowDual } = model.getSolution();
  const mixes = [...rowDual.slice(0, rows).map(Math.abs), ...colValue.slice(0, columns)];
  console.log(JSON.stringify(modelStatus === highs.constants.modelStatus.optimal ? mixes : null));
  model.dispose();
});
