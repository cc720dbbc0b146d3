/** Games in from YAML, JSON, CSV and .nfg files; results in and out. */
export { csvText, type CsvCell } from './csv-text';
export { checkResult, readResult } from './read-result';
export { TABLE_OPTIONS, type TableOptions } from './table-options';
export { readText } from './text';
export { checkResultPath, writeResult } from './write-result';
export { gameFromSpec, readGame, type ReadOptions } from './read-game';
export { gameSchema } from './spec/schema';
export type * from './spec/spec';
export { type CoordinatorFile, type PlayerFile, readCoordinatorFile, readPlayerFile } from './split/read';
export { writeSplit } from './split/write';
export { parseNumber } from './number';
