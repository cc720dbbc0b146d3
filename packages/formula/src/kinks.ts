/** One entry of `Kinks` in a program: the registers of its kink's value and of its branches, of which b may be −1. */
export interface KinkEntry {
  kind: 'pair' | 'peak' | 'norm';
  result: number;
  a: number;
  b: number;
  /** −1 for a minimum. */
  sign: number;
}

/**
 * The corners of a formula that depend on the own variables. Each is read as a mix of its branches, with weights λ:
 *
 * - A _pair_ max(a, b) or min(a, b) is λ·a + (1 − λ)·b with λ in [0, 1]. It has one entry in every array.
 * - A _peak_ is the same of more branches: λ·a with λ in the simplex. It has one entry for each.
 * - A norm ‖a‖ is λ·a with λ in the unit ball. It has one entry for each component.
 *
 * A free kink takes the λ that gives its true value. Otherwise λ is weight + stiffness·gap, projected onto its range:
 * with no stiffness λ is fixed, and with some the corner is rounded as in the method of multipliers.
 */
export class Kinks {
  readonly count: number;
  /** The kink that entry k belongs to ends before entry `ends[k]`. */
  readonly ends: number[];
  /** NaN for a free kink. */
  readonly weight: Float64Array;
  /** The same in all entries of a kink. */
  readonly stiffness: Float64Array;
  /** λ, at the last evaluation. */
  readonly share: Float64Array;
  /** By how much a branch beats the best other one, or a norm's component, at the last evaluation. */
  readonly gap: Float64Array;

  constructor(readonly entries: KinkEntry[]) {
    const count = (this.count = entries.length);
    const ends = (this.ends = entries.map((_, k) => k + 1));
    for (let k = count - 2; k >= 0; k--) if (entries[k].result === entries[k + 1].result) ends[k] = ends[k + 1];
    const vector = (): Float64Array => new Float64Array(count);
    [this.weight, this.stiffness, this.share, this.gap] = [vector().fill(NaN), vector(), vector(), vector()];
  }

  /** Frees every kink, so that the formula has its true value. */
  release(): void {
    for (let k = 0; k < this.count; k++) {
      this.weight[k] = NaN;
      this.stiffness[k] = 0;
    }
  }

  /** Fixes every kink at the mix of the last evaluation. */
  pin(): void {
    for (let k = 0; k < this.count; k++) {
      this.weight[k] = this.share[k];
      this.stiffness[k] = 0;
    }
  }

  // The following speak of the kink whose first entry is k.

  /** The Euclidean length of its part of a vector. */
  lengthOf(vector: Float64Array, k: number): number {
    let largest = 0;
    let sum = 0;
    for (let l = k; l < this.ends[k]; l++) largest = Math.max(largest, Math.abs(vector[l]));
    for (let l = k; l < this.ends[k] && largest > 0; l++) sum += (vector[l] / largest) ** 2;
    return largest === Infinity ? largest : largest * Math.sqrt(sum);
  }

  isNorm(k: number): boolean {
    return this.entries[k].kind === 'norm';
  }

  /** Whether its weights are such as only its corner can have. */
  isOnCorner(k: number): boolean {
    const { weight } = this;
    if (this.isNorm(k)) return this.lengthOf(weight, k) < 1 - 1e-12;
    for (let l = k; l < this.ends[k]; l++) if (weight[l] > 0 && weight[l] < 1) return true;
    return false;
  }

  /** After an evaluation in which it was free: by how much the mix with its present weights falls short of its value. */
  shortfall(k: number): number {
    const { weight, share, gap } = this;
    const most = this.entries[k].kind === 'peak' ? 0 : Infinity;
    let sum = 0;
    for (let l = k; l < this.ends[k]; l++)
      if (weight[l] !== share[l]) sum += (share[l] - weight[l]) * Math.min(most, gap[l]);
    return sum > 0 ? sum : 0;
  }
}
