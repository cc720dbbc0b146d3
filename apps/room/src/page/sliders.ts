import { figure, html, say } from '@kyfan/dashboard/page';
import type { Slider } from '@kyfan/formats';

/** A list of sliders. `show` leaves alone one that is being moved, so a late echo cannot pull it back. */
export function sliderList(onMove: (name: string, value: number) => void): {
  element: HTMLElement;
  show(sliders: Slider[]): void;
} {
  const element = html('div', { class: 'sliders' });
  const setters = new Map<string, (value: number) => void>();
  const add = ({ name, label, min, max, step }: Slider): void => {
    const input = html('input', { type: 'range', name, min, max, step });
    const output = html('output');
    let isHeld = false;
    input.onpointerdown = () => (isHeld = true);
    input.onpointerup = input.onpointercancel = input.onblur = () => (isHeld = false);
    input.oninput = () => {
      say(output, figure(input.valueAsNumber, 6));
      onMove(name, input.valueAsNumber);
    };
    setters.set(name, (value) => {
      if (isHeld) return;
      input.valueAsNumber = value;
      say(output, figure(value, 6));
    });
    element.append(html('label', {}, html('span', {}, label && `${label} `, html('code', {}, name)), output, input));
  };
  return {
    element,
    show(sliders) {
      for (const slider of sliders) {
        if (!setters.has(slider.name)) add(slider);
        setters.get(slider.name)!(slider.value);
      }
    },
  };
}
