/** Costs with kinks or stiff terms, beside the same games with those terms moved into public constraints. */
import { writeModel } from '../models';
import { extend, EXTENSIONS } from '../models/extensions';
import { printTable, type Benchmark, type Cell } from './harness';
import { PUBLISHED } from './models';
import { runSolve } from './processes';

export const kinks: Benchmark = async ({ folder, seed, quick }) => {
  const rows: Cell[][] = [];
  for (const [name, extension] of Object.entries(EXTENSIONS)) {
    const file = writeModel(extension.model, folder, quick ? 'example' : PUBLISHED[extension.model], seed);
    const row: Cell[] = [`${extension.model}, ${name}`];
    for (const form of extend(file, extension)) {
      const { result, seconds } = await runSolve(form, ['--time-limit', '120']);
      row.push(result.status === 'solved' ? result.rounds : result.status, seconds);
    }
    rows.push(row);
  }
  printTable(['game', 'rounds', 'seconds', 'lifted: rounds', 'lifted: seconds'], rows);
  return [];
};
