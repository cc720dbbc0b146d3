const MOST_CHARACTERS = 500;

/** What users' code threw, with the file and line where it did so if the stack has them. */
export function describeError(error: unknown): string {
  const { message, stack } = Object(error) as Partial<Error>;
  const text = typeof error === 'object' || typeof error === 'function' ? message : String(error);
  const frames = typeof stack === 'string' ? stack.matchAll(/^ +at .*?([^/\\\s(]+\.[cm]?[jt]s:\d+):\d+\)?$/gm) : [];
  const place = Array.from(frames)[0]?.[1];
  const said = typeof text === 'string' && text ? text.slice(0, MOST_CHARACTERS) : 'it threw a value with no message';
  return place ? `${said} (${place})` : said;
}
