import { speedOf } from '../messages';
import { html, say, svg } from './dom';
import { count } from './format';
import type { Panel, Playback } from './playback';

const ICONS = {
  Back: 'M18 6v12l-9-6zM6 6h2.5v12H6z',
  Play: 'M8 5v14l11-7z',
  Pause: 'M7 5h3.5v14H7zM13.5 5H17v14h-3.5z',
  Step: 'M6 6v12l9-6zM15.5 6H18v12h-2.5z',
};
const SPEEDS = ['auto', '0.5', '1', '2', '5', '20', '100', 'off'];

function speedOption(value: string): HTMLElement {
  return html('option', { value }, value === 'auto' ? 'Auto' : value === 'off' ? 'Unpaced' : `${value} a second`);
}

function name(button: HTMLElement, label: keyof typeof ICONS): void {
  if (button.textContent === label) return;
  const icon = svg('svg', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: ICONS[label] }));
  button.replaceChildren(icon, html('span', {}, label));
}

export function controls(playback: Playback): Panel {
  const actions = new Map([
    [' ', () => playback.toggle()],
    ['ArrowLeft', () => playback.back()],
    ['ArrowRight', () => playback.step()],
  ]);
  const button = (label: keyof typeof ICONS, key: string): HTMLElement => {
    const shortcut = key.trim() || 'Space';
    const element = html('button', {
      id: label.toLowerCase(),
      'aria-keyshortcuts': shortcut,
      title: `Key: ${shortcut}`,
    });
    element.onclick = () => actions.get(key)?.();
    name(element, label);
    return element;
  };
  addEventListener('keydown', (event) => {
    // A control that has the focus keeps the keys that it uses itself.
    const owned = (event.target as Element).closest(event.key === ' ' ? 'button, select' : 'input, select, [tabindex]');
    if (owned || event.altKey || event.ctrlKey || event.metaKey || !actions.has(event.key)) return;
    event.preventDefault();
    actions.get(event.key)?.();
  });

  const play = button('Play', ' ');
  const scrubber = html('input', { id: 'scrubber', type: 'range', min: 0, 'aria-label': 'Iteration' });
  scrubber.oninput = () => playback.seek(scrubber.valueAsNumber);
  const position = html('span', { id: 'position' });
  const speed = html(
    'select',
    { id: 'speed', 'aria-label': 'Speed, in iterations a second' },
    ...SPEEDS.map(speedOption),
  );
  speed.onchange = () => playback.setSpeed(speedOf(speed.value) ?? 'auto');
  const buttons = [button('Back', 'ArrowLeft'), play, button('Step', 'ArrowRight')];

  return {
    element: html('nav', { 'aria-label': 'Playback' }, ...buttons, scrubber, position, speed),
    show({ history: { frames }, index, frame, paused }) {
      name(play, paused ? 'Play' : 'Pause');
      scrubber.max = String(Math.max(0, frames.length - 1));
      scrubber.value = String(index);
      say(position, `${count(frame?.iteration)} of ${count(frames.at(-1)?.iteration)}`);
      scrubber.setAttribute('aria-valuetext', position.textContent);
      const value = String(playback.speed);
      if (![...speed.options].some((option) => option.value === value)) speed.append(speedOption(value));
      if (speed.value !== value) speed.value = value;
    },
  };
}
