/** Where in the user's input something is wrong. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  /** In a workbook, the sheet and the cell, as in `firms!B3`. */
  cell?: string;
  /** The line of text in question. */
  text?: string;
}

/** The user's input or usage is at fault: exit code 2. The message begins with the place. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    const parts = place.cell ? [place.file, place.cell] : [place.file, place.line, place.column];
    const where = parts.filter((part) => part !== undefined).join(':');
    super(where ? `${where}: ${reason}` : reason);
  }
}

/** The run cannot go on, because a player is lost or a port is taken, say: exit code 4. */
export class RunBroken extends Error {
  override readonly name = 'RunBroken';
}
