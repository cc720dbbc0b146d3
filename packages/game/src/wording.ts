/** "1,200". `toLocaleString` would load the locale data, which is slow. */
export function grouped(whole: number): string {
  return String(whole).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(whole: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(whole)} ${whole === 1 ? noun : plural}`;
}

/** "a, b and c", or "a, b, c and 7 others". */
export function listed(items: string[], most = 3): string {
  const shown = items.length > most ? [...items.slice(0, most), counted(items.length - most, 'other')] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** Why something that a later release stored is refused. */
export function newerFormat(thing: string, found: number, known: number): string {
  return `this ${thing} has format ${found}, and this kyfan reads format ${known}: upgrade kyfan`;
}

/** Passes on each message the first time only. */
export function onceEach(warn?: (message: string) => void): (message: string) => void {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) warn?.(message);
    said.add(message);
  };
}
