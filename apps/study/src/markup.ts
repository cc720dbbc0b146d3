import { printable } from '@kyfan/game';

/** Text for HTML or SVG, in an element or in a quoted attribute. XML allows no control, U+FFFE or U+FFFF. */
export function escaped(text: string): string {
  return printable(text)
    .replace(/[\uFFFE\uFFFF]/g, '\uFFFD')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** An SVG element. Attributes are escaped here; `content` is markup already. */
export function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const text = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(1)) : escaped(value)}"`)
    .join('');
  return content ? `<${name}${text}>${content}</${name}>\n` : `<${name}${text}/>\n`;
}
