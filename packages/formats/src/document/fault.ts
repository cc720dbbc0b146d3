import { FormulaError } from '@kyfan/formula';
import { InputError, type Place } from '@kyfan/game';

export const COMMA_HINT = '; inside [ ] or { } a comma ends the value, so put the formula in quotes';

/** The keys and list positions that lead to a value. */
export type Path = (string | number)[];

/** A fault in the value at `path`: in its key, or from an offset in its text on. */
export class Fault extends Error {
  constructor(
    message: string,
    readonly path: Path,
    readonly within?: 'key' | number,
  ) {
    super(message);
  }
}

/** Runs `work` on the formula at `path`. */
export function inFormula<T>(path: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof FormulaError ? new Fault(error.message, path, error.offset) : error;
  }
}

/** Runs `work`, and tells the user of a fault by its place in a file, or else by its path. */
export function reportingFaults<T>(work: () => T, placeOf?: (fault: Fault) => Place | undefined, file?: string): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const place = placeOf?.(error);
    const cutShort = /never closed/.test(error.message) && /[[{].*\(.*,/.test(place?.text ?? '');
    if (place) throw new InputError(error.message + (cutShort ? COMMA_HINT : ''), place);
    const keys = error.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
    const character = typeof error.within === 'number' ? `, character ${error.within + 1}` : '';
    throw new InputError(keys ? `${keys.slice(1)}${character}: ${error.message}` : error.message, { file });
  }
}
