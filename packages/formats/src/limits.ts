import { InputError, type Place } from '@kyfan/game';

/** The most that input may hold or declare. Each is checked before the memory for it is taken. */
export const LIMITS = {
  fileBytes: { most: 256 * 2 ** 20, of: 'bytes in a file' },
  players: { most: 1_000_000, of: 'players' },
  variables: { most: 5_000_000, of: 'variables' },
  entries: { most: 25_000_000, of: 'entries in a matrix or table' },
  tableColumns: { most: 10_000, of: "columns in a players' table" },
  finitePlayers: { most: 100, of: 'players in a finite game' },
} as const;

export function checkLimit(name: keyof typeof LIMITS, count: number, place?: Place): void {
  const { most, of } = LIMITS[name];
  if (count > most) throw new InputError(`too many ${of}: the limit is ${most.toLocaleString('en-US')}`, place);
}
