const MOST = 8;

/** Deals coordinates into a few groups, for a test that costs an evaluation a group. Up to 8 get a group each. */
export function inGroups(coordinates: number[]): number[][] {
  return coordinates.slice(0, MOST).map((_, group) => coordinates.filter((_, k) => k % MOST === group));
}
