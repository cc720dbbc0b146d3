import { checkLimit } from '../limits';

/** With its escapes hidden, a string is found by a pattern that needs no stack, however long the string is. */
function withoutEscapes(text: string): string {
  return text.replace(/\\["\\]/g, '__');
}

/** Comments become spaces, so that every position stays where it was. */
export function withoutComments(text: string): string {
  if (!/\/[/*]/.test(text)) return text;
  return withoutEscapes(text).replace(/"[^"\n]*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, (found, at: number) =>
    found[0] === '"' ? text.slice(at, at + found.length) : found.replace(/[^\n]+/g, (line) => ' '.repeat(line.length)),
  );
}

/**
 * Strict JSON, many times faster than the YAML parser reads it. Gives undefined for anything that needs that parser:
 * looser syntax, a repeated key, or a key such as "2030", whose place in the order JSON.parse would lose.
 */
export function strictJson(file: string, text: string, limited: boolean): unknown {
  let [keys, values, depth] = [0, 0, 0];
  for (const [found, colon] of withoutEscapes(text).matchAll(/"[^"\n]*"?(\s*:)?|[,[\]{}]/g)) {
    if (colon && /^"\d+"/.test(found)) return undefined;
    if (colon) keys++;
    else if (found === ']' || found === '}') depth--;
    else if (found === '[' || found === '{') checkLimit('nesting', ++depth, { file });
    if (limited && (found === ',' || found === '[' || found === '{')) checkLimit('values', ++values, { file });
  }
  try {
    const data: unknown = JSON.parse(text);
    return keysIn(data) === keys ? data : undefined;
  } catch {
    return undefined;
  }
}

function keysIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const parts: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return parts.reduce((count: number, part) => count + keysIn(part), parts === value ? 0 : parts.length);
}
