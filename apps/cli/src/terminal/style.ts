export type Paint = (text: string) => string;
export type Style = Record<'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan', Paint> & {
  /** The terminal's width. A pipe has none, and gets whole lines. */
  columns: number;
};

export function styleOf(coloured: boolean, columns = Infinity): Style {
  const paint = (on: number, off: number): Paint => {
    return (text) => (coloured && text ? `\x1b[${on}m${text}\x1b[${off}m` : text);
  };
  return {
    columns,
    bold: paint(1, 22),
    dim: paint(2, 22),
    red: paint(31, 39),
    green: paint(32, 39),
    yellow: paint(33, 39),
    cyan: paint(36, 39),
  };
}

/** Whether someone is watching the stream, on a terminal that can redraw a line. */
export function isLive(stream: NodeJS.WriteStream): boolean {
  // mpirun gives each rank a terminal of its own, even when what they print goes to a file.
  return Boolean(stream.isTTY) && process.env.TERM !== 'dumb' && process.env.OMPI_COMM_WORLD_RANK === undefined;
}

export function styleFor(stream: NodeJS.WriteStream): Style {
  return styleOf(isLive(stream) && !process.env.NO_COLOR, stream.columns || Infinity);
}
