/** "1,200". `toLocaleString` would load the locale data, which is slow. */
export function grouped(whole: number): string {
  return String(whole).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(whole: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(whole)} ${whole === 1 ? noun : plural}`;
}

/** Why something that a later release stored is refused. */
export function newerFormat(thing: string, found: number, known: number): string {
  return `this ${thing} has format ${found}, and this kyfan reads format ${known}: upgrade kyfan`;
}
