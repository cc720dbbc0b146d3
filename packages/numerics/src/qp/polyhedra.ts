import type { Box } from '../sets/box';
import { allOf, type Row, type Rows } from '../sets/row';
import { PatternCache } from './pattern-cache';
import { Polyhedron } from './polyhedron';

const cache = /* @__PURE__ */ new PatternCache<Polyhedron>();
/** A player's set is asked in turn for projections and for minima, whose rows differ. */
const KEPT = 2;

/** Finds the solver for a box with rows that may change from call to call. */
export class Polyhedra {
  private readonly kept: { rows: Rows; polyhedron: Polyhedron }[] = [];

  constructor(private readonly box: Box) {}

  /** Rows are known by their `index` arrays, which therefore must not be changed. */
  for(rows: Rows): Polyhedron {
    const { box, kept } = this;
    for (const { rows: known, polyhedron } of kept) {
      if (isAlike(known.pulls, rows.pulls) && isAlike(known.fixed, rows.fixed) && isAlike(known.cuts, rows.cuts))
        return polyhedron;
    }
    const all = allOf(rows);
    const length = all.reduce((sum, { index }) => sum + index.length, box.lower.length);
    const polyhedron = cache.get(
      length,
      () => describe(box, all),
      () => new Polyhedron(box, all),
    );
    if (kept.unshift({ rows, polyhedron }) > KEPT) kept.pop();
    return polyhedron;
  }
}

function isAlike(a: Row[], b: Row[]): boolean {
  return (
    a === b || (a.length === b.length && a.every((row, i) => row.index === b[i].index && kind(row) === kind(b[i])))
  );
}

function kind({ source, coupling }: Row): number {
  return (source < 0 ? 2 : 0) + +coupling;
}

function describe({ lower, whole }: Box, rows: Row[]): number[] {
  const pattern = [lower.length, rows.length];
  for (const row of rows) {
    pattern.push(kind(row), row.index.length);
    for (let k = 0; k < row.index.length; k++) pattern.push(row.index[k]);
  }
  for (const { start, size } of whole.simplices) pattern.push(start, size);
  return pattern;
}
