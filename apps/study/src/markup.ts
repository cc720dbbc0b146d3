import { printable } from '@kyfan/game';

/** Text for HTML or SVG, in an element or in a quoted attribute. XML allows no control, U+FFFE or U+FFFF. */
export function escaped(words: string): string {
  return printable(words)
    .replace(/[\uFFFE\uFFFF]/g, '\uFFFD')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** An SVG element. Attributes are escaped here; `content` is markup already. */
export function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const pairs = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(1)) : escaped(value)}"`)
    .join('');
  return content ? `<${name}${pairs}>${content}</${name}>\n` : `<${name}${pairs}/>\n`;
}

/** Centred SVG text. `content` is markup already. */
export function text(x: number, y: number, content: string, more: Record<string, string | number> = {}): string {
  return element('text', { x, y, 'text-anchor': 'middle', ...more }, content);
}

/** No font is at hand to measure, so this is a generous guess at the width at 12 px. East Asian scripts are square. */
export function widthOf(words: string): number {
  return [...printable(words)].reduce((sum, character) => sum + (character >= '\u2e80' ? 12 : 6.4), 0);
}
