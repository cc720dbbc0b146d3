import { card, fill, html, say } from '@kyfan/dashboard/page';
import { ROOM_LIMITS } from '../limits';
import type { Handout } from '../messages';
import type { Device } from './device';
import { sliderList } from './sliders';

const MOST_NAMES = 16;

/** The player's private sliders and its formula. */
export function costCard(
  device: Device,
  { player, names, draft, sliders }: Handout,
): { element: HTMLElement; show(error?: string): void } {
  const key = player.maximizes ? 'payoff' : 'cost';
  const original = String(draft?.[key] ?? '');
  const list = sliderList((name, value) => device.edit({ parameters: { [name]: value } }));
  const plain = { autocapitalize: 'off', autocomplete: 'off', autocorrect: 'off', spellcheck: 'false' };
  const field = html('textarea', {
    id: 'formula',
    rows: 2,
    maxlength: ROOM_LIMITS.formula,
    'aria-label': `Your ${key}`,
    placeholder: `A formula for your ${key}`,
    ...plain,
  });
  const fault = html('p', { id: 'fault', class: 'bad', role: 'alert' });
  const apply = html('button', { id: 'apply', class: 'primary' }, `Use this ${key}`);
  const reset = html('button', { id: 'reset' }, 'Start over');
  field.value = device.memory.edits.formula ?? original;
  apply.onclick = () => device.edit({ formula: field.value });
  field.onkeydown = (event) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    apply.click();
  };
  reset.onclick = () => {
    field.value = original;
    device.edit({
      formula: undefined,
      parameters: Object.fromEntries(sliders.map(({ name, value }) => [name, value])),
    });
  };
  const known = new Set([
    ...Object.keys({ ...draft?.parameters, ...draft?.expressions }),
    ...(names?.names ?? []).map(({ name, keys }) => (keys ? `${name}[…]` : name)),
  ]);
  const hint = fill(
    html('p', { class: 'note' }),
    'You may use ',
    ...[...known].slice(0, MOST_NAMES).flatMap((name) => [html('code', {}, name), ' ']),
  );
  const editor = [list.element, field, fault, hint, html('div', { class: 'buttons' }, apply, reset)];
  const fixed = html(
    'p',
    { class: 'note' },
    `In this game your ${key} is a table of numbers, which this page plays as it is.`,
  );
  return {
    element: card('cost', `Your ${key}`, 'stays on this device', ...(names ? editor : [fixed])),
    show(error) {
      list.show(
        sliders.map((slider) => ({ ...slider, value: device.memory.edits.parameters[slider.name] ?? slider.value })),
      );
      say(fault, error ?? '');
    },
  };
}
