import { grouped, InputError, type Place } from '@kyfan/game';

/** The most that input may hold or declare. Each is checked before the memory for it is taken. */
export const LIMITS = {
  fileBytes: { most: 256 * 2 ** 20, of: 'bytes in a file' },
  workbookBytes: { most: 128 * 2 ** 20, of: 'bytes in a workbook once it is unpacked (save large sheets as CSV)' },
  players: { most: 1_000_000, of: 'players' },
  variables: { most: 5_000_000, of: 'variables' },
  entries: { most: 25_000_000, of: 'entries in a matrix or table' },
  tableColumns: { most: 10_000, of: 'columns in a table' },
  finitePlayers: { most: 100, of: 'players in a finite game' },
  operations: { most: 5_000_000, of: 'operations in the formulas, once sums and aggregates are written out' },
  members: { most: 5_000_000, of: 'members of a set, or entries of one declaration or sum' },
  aggregates: { most: 500_000, of: 'entries of aggregates, and sums over players, made by indices' },
  constraints: { most: 2_000_000, of: 'constraints made by indices' },
  evaluations: { most: 50_000_000, of: 'index values to go through, and operations on data' },
  numbers: { most: 50_000_000, of: 'coefficients, block entries and values read by costs' },
  definitionDepth: { most: 50, of: 'definitions and sums that wait for one another' },
  smoothRows: { most: 256, of: 'smooth rows for one constraint with abs, min or max' },
  yamlTokens: { most: 4_000_000, of: 'words and signs in a YAML game (write large data as CSV, or the game as JSON)' },
  values: { most: 5_000_000, of: 'values in a game file, counting those that aliases repeat' },
  nesting: { most: 50, of: 'lists and maps inside one another' },
} as const;

export function tooMany(name: keyof typeof LIMITS): string {
  return `too many ${LIMITS[name].of}: the limit is ${grouped(LIMITS[name].most)}`;
}

export function checkLimit(name: keyof typeof LIMITS, count: number, place?: Place): void {
  if (count > LIMITS[name].most) throw new InputError(tooMany(name), place);
}
