import { Box } from './box';
import type { SetDescription } from './convex-set';
import type { Curved } from './curved/curve-model';
import { type Model, followCurves } from './curved/curved';
import { EmptySet } from './empty-set';
import { type Row, restrictionRow } from './row';

/** A set's description, sorted by kind: a box, linear rows, and curved restrictions. */
export class Region {
  readonly box: Box;
  readonly rows: Row[] = [];
  /** For each row, its restriction and its multiplier. */
  readonly sources: number[] = [];
  readonly multipliers: Float64Array;
  readonly curved: Curved[] = [];
  private readonly boundsCross: boolean;

  constructor({ lower, upper, simplices, restrictions }: SetDescription) {
    const box = (this.box = new Box(new Float64Array(lower), new Float64Array(upper), simplices, 1));
    this.boundsCross = box.lower.some((low, j) => low > box.upper[j]) || simplices.some(({ size }) => size === 0);
    let origin: Float64Array | undefined;
    restrictions.forEach(({ g, equality, coupling }, source) => {
      if (g.linear) {
        origin ??= new Float64Array(lower.length);
        const row = { index: g.index, value: g.gradient(origin) };
        this.sources.push(source);
        this.rows.push(restrictionRow(row, -g.value(origin), equality, source, coupling));
      } else {
        this.curved.push({ g, source, coupling, multiplier: 0 });
      }
    });
    this.multipliers = new Float64Array(this.rows.length);
  }

  /** Minimizes over the region an objective that `model` can minimize over polyhedra, and that pulls towards `pull`. */
  minimize(model: Model, pull: Float64Array, out: Float64Array, multipliers?: Float64Array): void {
    const { sources, curved, multipliers: own } = this;
    if (this.boundsCross) throw new EmptySet([]);
    for (let i = 0; i < own.length; i++) own[i] = multipliers ? multipliers[sources[i]] : 0;
    // A curve's multiplier is no guide without the point that went with it.
    for (const curve of curved) curve.multiplier = 0;
    if (curved.length === 0) model([], out);
    else followCurves(this, model, pull, out);
    if (!multipliers) return;
    for (let i = 0; i < own.length; i++) multipliers[sources[i]] = own[i];
    for (const curve of curved) multipliers[curve.source] = curve.multiplier;
  }
}
