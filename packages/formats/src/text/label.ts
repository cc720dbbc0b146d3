import type { Label } from '@kyfan/game';
import { quoted } from './excerpt';

const DECIMAL = /^[-+]?(?:\d{1,15}(?:\.\d*)?|\.\d+|\d(?:\.\d+)?e[-+]\d\d)$/;

/** The member that a text names. `7`, `07`, `7.0` and `7.0e+00` are one number, since programs that save tables differ in that. */
export function labelOf(text: string): Label {
  return DECIMAL.test(text) ? Number(text) + 0 : text;
}

/** A member as a message shows it. */
export function shown(label: Label): string {
  return typeof label === 'number' ? String(label) : quoted(label);
}
