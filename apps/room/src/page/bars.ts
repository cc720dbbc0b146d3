import { fill, html } from '@kyfan/dashboard/page';

/** Draws a strategy as a bar, or as a column for each entry. `scale` is the value that fills one. */
export function drawBars(element: HTMLElement, strategy: number[], scale: number, chosen?: number): void {
  element.className = strategy.length === 1 ? 'level' : 'columns';
  if (element.children.length !== strategy.length) fill(element, ...strategy.map(() => html('i')));
  strategy.forEach((value, k) => {
    const bar = element.children[k] as HTMLElement;
    bar.style.setProperty('--share', `${(100 * Math.abs(value)) / scale || 0}%`);
    bar.classList.toggle('chosen', k === chosen);
  });
}
