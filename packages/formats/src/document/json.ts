import { checkLimit } from '../limits';

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"`;

/** Comments become spaces, so that every position stays where it was. */
export function withoutComments(text: string): string {
  if (!/\/[/*]/.test(text)) return text;
  const pattern = new RegExp(String.raw`${STRING}?|//.*|/\*[^]*?(?:\*/|$)`, 'g');
  return text.replace(pattern, (found) => (found[0] === '"' ? found : found.replace(/[^\n]/g, ' ')));
}

/**
 * Strict JSON, many times faster than the YAML parser reads it. Gives undefined for anything that needs that parser:
 * looser syntax, a repeated key, or a key such as "2030", whose place in the order JSON.parse would lose.
 */
export function strictJson(file: string, text: string, limited: boolean): unknown {
  let [keys, values, depth] = [0, 0, 0];
  for (const [found, colon] of text.matchAll(new RegExp(String.raw`${STRING}?(\s*:)?|[,[\]{}]`, 'g'))) {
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
