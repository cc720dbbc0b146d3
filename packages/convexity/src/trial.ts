/** What one test found, before it is put in terms of the game's names. */
export interface Trial {
  holds: boolean;
  proved: boolean;
  reason: string;
  point?: Float64Array;
  direction?: Float64Array;
  deviation?: Float64Array;
}

export type Property = 'convex' | 'monotone';
