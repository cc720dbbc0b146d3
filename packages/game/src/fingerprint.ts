import { createHash } from 'node:crypto';
import type { PublicGame } from './model';

/** Text that is the same for equal data, whatever the order of its keys and whichever of its parts are shared. */
function canonical(value: unknown, formulas: Map<object, string>): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (ArrayBuffer.isView(value)) return digest(value as Float64Array);
  if (Array.isArray(value)) return `[${value.map((item) => canonical(item, formulas)).join()}]`;
  const known = formulas.get(value);
  if (known) return known;
  const fields = value as Record<string, unknown>;
  const keys = Object.keys(fields).filter((key) => fields[key] !== undefined);
  const text = `{${keys.sort().map((key) => `${key}:${canonical(fields[key], formulas)}`)}}`;
  if (!('steps' in value)) return text;
  // The rows of a table share one formula, which is read once.
  formulas.set(value, digest(text));
  return formulas.get(value)!;
}

function digest(data: string | Float64Array): string {
  return createHash('sha256').update(data).digest('hex');
}

/**
 * 64 hex digits that tell one game from another. `distinction` parts games with the same public half: a random id
 * where the fingerprint is shown to others, or the costs themselves where it is not.
 */
export function fingerprint(game: PublicGame, distinction?: unknown): string {
  // Checkpoints and split files of format 1 were fingerprinted without the named aggregates, which change no run.
  return digest(canonical([{ ...game, named: undefined }, distinction], new Map()));
}

/** What the coordinator keeps of a seat's secret: its SHA-256 in hex. */
export function hashSecret(secret: string): string {
  return digest(secret);
}
