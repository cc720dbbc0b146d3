/** The only way that the page makes elements. A string always becomes a text node, so a name can never be markup. */
export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | undefined>;

export function fill<E extends Element>(element: E, ...children: Child[]): E {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

function build<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(name, `${value}`);
  return fill(element, ...children);
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return build(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Leaves equal text alone, so that a screen reader does not announce it again and a selection survives. */
export function say(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function card(id: string, title: string, note: Child, ...content: Child[]): HTMLElement {
  const head = html(
    'div',
    { class: 'head' },
    html('h2', { id: `${id}-title` }, title),
    html('div', { class: 'note' }, note),
  );
  return html('section', { id, class: 'card', 'aria-labelledby': `${id}-title` }, head, ...content);
}

/** A bar that is filled to a share between 0 and 1. */
export function bar(share: number): HTMLElement {
  const filled = html('i');
  filled.style.width = `${100 * Math.max(0, Math.min(1, share || 0))}%`;
  return html('span', { class: 'bar', 'aria-hidden': 'true' }, filled);
}

/** Terms and their values. */
export function facts(list: HTMLElement, entries: [term: string, value: string, meaning?: string][]): HTMLElement {
  const fact = ([term, value, meaning]: (typeof entries)[number]): HTMLElement =>
    html('div', {}, html('dt', {}, term), html('dd', {}, value), meaning && html('dd', { class: 'note' }, meaning));
  return fill(list, ...entries.map(fact));
}

export function rem(): number {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}
