import type { Random } from '@kyfan/numerics';

export type Rows = (string | number)[][];

/** Makes the data for one of the gallery's games, at any size. */
export interface Model<Size> {
  /** The bundled example, and the largest size at which such a model is published. */
  sizes: { example: Size; large: Size };
  /** Each table with its header, by the last word of its file's name. */
  tables(size: Size, random: Random): Record<string, Rows>;
}

/** 1 to `count`. */
export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k + 1);
}

export function rounded(value: number, places = 2): number {
  return Number(value.toFixed(places));
}

export function between(random: Random, low: number, high: number, places = 2): number {
  return rounded(low + (high - low) * random.uniform(), places);
}

export function oneOf<T>(random: Random, choices: T[]): T {
  return choices[Math.floor(choices.length * random.uniform())];
}

/** The given names if they are enough, and otherwise numbered ones. */
export function named(count: number, stem: string, few: string[] = []): string[] {
  return upTo(count).map((k) => (count <= few.length ? few[k - 1] : `${stem}${k}`));
}

/** A household's demand in kW over a day from noon to noon, with a peak at 19:00 and a valley at 4:00. */
export function householdDemand(hour: number): number {
  const bump = (at: number, width: number): number => Math.exp(-(((hour - at) / width) ** 2));
  return rounded(7.6 + 2.6 * bump(7, 3) - 2.8 * bump(16, 3.6) + 0.9 * bump(20.5, 2));
}
