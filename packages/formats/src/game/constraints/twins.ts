const SLOTS = 4096;

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/**
 * Lets equal lists of numbers be one array, as the coefficients of a constraint are in every period. It remembers the last
 * list of each hash, so it takes no more room however many it sees.
 */
export class Twins {
  private readonly recent = new Array<number[] | undefined>(SLOTS).fill(undefined);

  /** An array that holds the first `count` of the numbers. */
  of(numbers: number[], count: number): number[] {
    let hash = count;
    for (let k = 0; k < count; k++) {
      bits[0] = numbers[k];
      hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + (words[0] ^ words[1]);
    }
    const slot = Math.imul(hash ^ (hash >>> 15), 0x297a2d39) >>> 20;
    const known = this.recent[slot];
    let same = known?.length === count ? 0 : -1;
    while (same >= 0 && same < count && known![same] === numbers[same]) same++;
    return same === count ? known! : (this.recent[slot] = numbers.slice(0, count));
  }
}
