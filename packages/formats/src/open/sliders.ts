import { didYouMean } from '@kyfan/formula';
import { namedEntries } from '../document/entries';
import { Fault } from '../document/fault';
import { literalNumber } from '../game/literal';
import type { Declaration } from '../game/names/declaration';
import type { GameSpec, Quantity } from '../game/spec';
import { quoted } from '../text/excerpt';

export interface Slider {
  name: string;
  label?: string;
  value: number;
  min: number;
  max: number;
  step: number;
}

/** The number that a parameter without indices is written as, if it is not a formula. */
export function plainNumber({ kind, over, value }: Declaration): number | undefined {
  const number = kind === 'parameter' && !over ? literalNumber(value as Quantity) : undefined;
  return Number.isFinite(number) ? number : undefined;
}

/** The sliders of these parameters: those that the game lists, in its order, or else all. */
export function slidersOf(spec: GameSpec, values: Map<string, number>): Slider[] {
  const listed = namedEntries(spec.sliders, ['sliders']);
  return [...(spec.sliders ? listed : values).keys()].flatMap((name) => {
    const value = values.get(name);
    if (value === undefined) return [];
    const { value: written, path = [] } = listed.get(name) ?? {};
    const given = (key: 'min' | 'max' | 'step'): number | undefined => {
      const number = written?.[key] == null ? undefined : (literalNumber(written[key]) ?? NaN);
      if (number === undefined || Number.isFinite(number)) return number;
      throw new Fault(`"${key}" must be a finite number`, [...path, key]);
    };
    const [low, high] = [
      given('min') ?? Math.min(0, 2 * value),
      given('max') ?? (value === 0 ? 1 : Math.max(0, 2 * value)),
    ];
    if (!(low < high)) throw new Fault(`the min of ${quoted(name)} must be less than its max`, path);
    const isWhole = [value, low, high].every(Number.isInteger) && high - low >= 10;
    const step = given('step') ?? Math.max(isWhole ? 1 : 0, 10 ** Math.floor(Math.log10((high - low) / 50)));
    if (!(step > 0)) throw new Fault('"step" must be positive', [...path, 'step']);
    return {
      name,
      label: written?.label?.toString(),
      value,
      min: Math.min(low, value),
      max: Math.max(high, value),
      step,
    };
  });
}

/** Refuses a listed slider that would appear on no screen. */
export function checkSliders(spec: GameSpec, movable: Set<string>, known: string[]): void {
  for (const [name, { path }] of namedEntries(spec.sliders, ['sliders'])) {
    if (movable.has(name)) continue;
    const rule = "; it must be a plain number: the game's, or a player's that its cost alone uses";
    throw new Fault(
      `${quoted(name)} cannot have a slider${(!known.includes(name) && didYouMean(name, known)) || rule}`,
      path,
      'key',
    );
  }
}
