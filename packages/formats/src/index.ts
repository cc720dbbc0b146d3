/** Games in from YAML, JSON, CSV and .nfg files; results in and out. */
export { csvText, type CsvCell } from './tables/csv-text';
export { checkResult, readResult } from './results/read-result';
export { TABLE_OPTIONS, type TableOptions } from './tables/table-options';
export { readGraph } from './tables/read-graph';
export { readText } from './text/text';
export { checkResultPath, writeResult } from './results/write-result';
export { gameFromSpec, openGameFromSpec, readGame, readOpenGame, type ReadOptions } from './game/read-game';
export type { Briefing } from './open/briefing';
export { type HostedGame, readHostedGame, type RoomGame } from './open/hosted-game';
export type { OwnCost } from './open/own-cost';
export type { Slider } from './open/sliders';
export { gameSchema } from './game/schema';
export type * from './game/spec';
export { type CoordinatorFile, type PlayerFile, readCoordinatorFile, readPlayerFile } from './split/read';
export { writeSeats, writeSplit } from './split/write';
export { parseNumber } from './text/number';
