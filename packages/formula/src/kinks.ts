/**
 * The corners of a formula that depend on the own variables. A step max(a, b) or min(a, b) is read as λ·a + (1 − λ)·b
 * with λ in [0, 1], and has one entry in every array. A norm ‖a‖ is read as λ·a with λ in the unit ball, and has one
 * entry for each component.
 *
 * A free kink takes the λ that gives its true value. Otherwise λ is weight + stiffness·gap, projected onto that interval
 * or ball: with no stiffness λ is fixed, and with some the corner is rounded as in the method of multipliers.
 */
export class Kinks {
  readonly count: number;
  /** NaN for a free kink. */
  readonly weight: Float64Array;
  /** The same in all entries of a norm. */
  readonly stiffness: Float64Array;
  /** λ, at the last evaluation. */
  readonly share: Float64Array;
  /** By how much a beats b, or a norm's component, at the last evaluation. */
  readonly gap: Float64Array;

  /** The kink that entry k belongs to ends before entry `ends[k]`. Only norms have several entries. */
  constructor(readonly ends: number[]) {
    const count = (this.count = ends.length);
    this.weight = new Float64Array(count).fill(NaN);
    this.stiffness = new Float64Array(count);
    this.share = new Float64Array(count);
    this.gap = new Float64Array(count);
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

  /** The Euclidean length of the entries of the kink that begins at k. */
  lengthOf(entries: Float64Array, k: number): number {
    let [largest, sum] = [0, 0];
    for (let l = k; l < this.ends[k]; l++) largest = Math.max(largest, Math.abs(entries[l]));
    for (let l = k; l < this.ends[k] && largest > 0; l++) sum += (entries[l] / largest) ** 2;
    return largest === Infinity ? largest : largest * Math.sqrt(sum);
  }

  isNorm(k: number): boolean {
    return this.ends[k] > k + 1;
  }

  /** Whether the weight of the kink that begins at k is one that only its corner can have. */
  isOnCorner(k: number): boolean {
    return this.isNorm(k) ? this.lengthOf(this.weight, k) < 1 - 1e-12 : this.weight[k] > 0 && this.weight[k] < 1;
  }

  // The three instructions. Each takes its entry k, or −1, returns its value, and writes its partials from v[p] on.

  /** `sign` is 1 for max and −1 for min. */
  extremum(k: number, sign: number, a: number, b: number, v: Float64Array, p: number): number {
    const gap = a === b ? 0 : sign * (a - b);
    const weight = k < 0 ? NaN : this.weight[k];
    let share = 0.5 + 0.5 * Math.sign(gap);
    let value = gap >= 0 ? a : gap < 0 ? b : NaN;
    let curvature = 0;
    if (weight === weight) {
      const stiffness = this.stiffness[k];
      const pushed = stiffness > 0 ? weight + stiffness * gap : weight;
      share = Math.min(1, Math.max(0, pushed));
      value = share === 1 ? a : share === 0 ? b : b + share * (a - b);
      if (stiffness > 0) value -= (sign * (share - weight) ** 2) / (2 * stiffness);
      if (share === pushed) curvature = sign * stiffness;
    }
    v[p] = share;
    v[p + 1] = 1 - share;
    v[p + 2] = v[p + 4] = curvature;
    v[p + 3] = -curvature;
    if (k >= 0) {
      this.share[k] = share;
      this.gap[k] = gap;
    }
    return value;
  }

  /** weight·a + ½·stiffness·a², or ½a² if the norm is free. */
  component(k: number, a: number, v: Float64Array, p: number): number {
    const free = k < 0 || this.weight[k] !== this.weight[k];
    const weight = free ? 0 : this.weight[k];
    const stiffness = (v[p + 2] = free ? 1 : this.stiffness[k]);
    v[p] = weight + stiffness * a;
    if (k >= 0) {
      this.share[k] = v[p];
      this.gap[k] = a;
    }
    return a * (weight + 0.5 * stiffness * a);
  }

  /** Takes the sum of the components, which is the value as long as λ stays inside its ball. */
  root(k: number, sum: number, v: Float64Array, p: number): number {
    const free = k < 0 || this.weight[k] !== this.weight[k];
    const stiffness = free ? 1 : this.stiffness[k];
    const length = k < 0 ? Math.sqrt(2 * sum) : this.lengthOf(this.share, k);
    if (!free && (length <= 1 || stiffness === 0)) {
      v[p] = 1;
      v[p + 2] = 0;
      return sum;
    }
    const inverse = (v[p] = length && 1 / length);
    v[p + 2] = -stiffness * inverse * inverse * inverse;
    for (let l = k; k >= 0 && l < this.ends[k]; l++) this.share[l] *= inverse;
    if (free) return length;
    const weight = this.lengthOf(this.weight, k);
    return (2 * sum) / (length + weight) - (1 - weight) ** 2 / (2 * stiffness);
  }
}
