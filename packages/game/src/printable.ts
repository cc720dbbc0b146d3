/** C0 and C1 controls, the marks that reorder text, line and paragraph separators, and halves of surrogate pairs. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Cs}\u2028\u2029]/gu;

/** One UTF-16 unit as the escape that JSON would read. */
export function speltOut(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Makes text safe to show on one line of a terminal: what could act there is spelt out, as in `\u001b`. */
export function printable(text: string): string {
  return text.replace(UNSAFE, speltOut);
}
