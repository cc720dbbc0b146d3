import { binary, leavesOf, parseComparisons } from '@kyfan/formula';
import { type Constraint, isNonconvex, type ProfileFunction, type PublicPlayer } from '@kyfan/game';
import { blockConstraint } from './blocks';
import { namedEntries, type Written } from '../document/entries';
import { quoted } from '../text/excerpt';
import { Fault, type Path } from '../document/fault';
import { type Group, who } from './group';
import { Template } from './linear';
import type { Names } from './names';
import { asOwn, inRow, type Resolved } from './resolved';
import { hasKink, smoothRows } from './smooth-rows';
import type { ConstraintSpec, GameSpec } from './spec';

const ROWS_TRIED = 200;

type Box = Pick<PublicPlayer, 'lower' | 'upper'>;

/** Adds the group's own constraints to its `players`. */
export function addOwnConstraints(group: Group, players: PublicPlayer[], names: Names): void {
  const written = group.spec.constraints ?? [];
  const base = [...group.path, 'constraints'];
  const list = Array.isArray(written)
    ? written.map((value, k) => ({ value, path: [...base, k] }))
    : [{ value: written, path: base }];
  for (const { value, path } of list) {
    for (const { equality, rowsOf } of links(value, path, names, group)) {
      const tried = new Map<string, number>();
      players.forEach((player, row) => {
        const name = `${player.name}: ${value.trim()}`;
        for (const g of rowsOf(row)) {
          const constraint = checked(
            { name, equality, g },
            isWorthTrying(g, player, tried) ? player : undefined,
            path,
            () => `the constraint of ${who(group, row)}`,
          );
          if (!isConstant(constraint.g)) player.constraints.push(constraint);
        }
      });
    }
  }
}

export function sharedConstraints(shared: GameSpec['shared'], players: PublicPlayer[], names: Names): Constraint[] {
  const named: Map<string, Written<ConstraintSpec>> = Array.isArray(shared)
    ? new Map(shared.map((value, k) => [`c${k + 1}`, { value, path: ['shared', k] }]))
    : namedEntries(shared, ['shared']);
  if (named.size === 0) return [];
  const box = { lower: players.flatMap(({ lower }) => lower), upper: players.flatMap(({ upper }) => upper) };
  return [...named].flatMap(([name, { value, path }]) => {
    const constraints =
      typeof value !== 'string'
        ? blockConstraint(name, value, path, names)
        : links(value, path, names).flatMap(({ equality, rowsOf }, row, all) =>
            rowsOf(0).map((g) => ({ name, ...(all.length > 1 && { row }), equality, g })),
          );
    return constraints.map((constraint) => checked(constraint, box, path, () => `constraint ${quoted(name)}`));
  });
}

/** Each comparison in the text, as the smooth functions g that it holds at or below 0 for a row of the group. */
function links(
  text: string,
  path: Path,
  names: Names,
  group?: Group,
): { equality: boolean; rowsOf: (row: number) => ProfileFunction[] }[] {
  return names.parse(parseComparisons, text, path).map(({ left, sign, right }) => {
    const [a, b] = (sign === '>=' ? [right, left] : [left, right]).map((side) => names.resolve(side, path, { group }));
    const g = group ? ownOnly(binary('subtract', a, b), group, path) : binary('subtract', a, b);
    const equality = sign === '==';
    if (equality || !hasKink(g)) {
      const template = new Template(g, names, path, group);
      return { equality, rowsOf: (row) => [template.at(row)] };
    }
    const smooth = (row: number): Resolved[] => smoothRows(inRow(names.sums.expanded(g, path), row), path);
    return { equality, rowsOf: (row) => smooth(row).map((piece) => new Template(piece, names, path).at(0)) };
  });
}

function ownOnly(g: Resolved, group: Group, path: Path): Resolved {
  const own = group.names.length === 1 ? asOwn(g, group, 0) : g;
  if (leavesOf(own).every((leaf) => leaf.kind === 'own' || leaf.kind === 'column')) return own;
  throw new Fault(
    `a player's own constraint cannot read other players or a sum over players; move it under "shared"`,
    path,
  );
}

/**
 * Trying for convexity takes hundreds of evaluations, too many for each row of a large table. It mostly turns on where
 * parameters and bounds lie against 0 and 1, so only the first rows of each such pattern are tried.
 */
function isWorthTrying(g: ProfileFunction, { lower, upper }: Box, tried: Map<string, number>): boolean {
  if (g.terms.length === 0) return false;
  const numbers = g.terms.flatMap(({ parameters, variables }) => [
    ...parameters,
    ...variables.flatMap((k) => [lower[k], upper[k]]),
  ]);
  const pattern = numbers.map((value) => Math.sign(value) + Math.sign(value - 1)).join();
  tried.set(pattern, (tried.get(pattern) ?? 0) + 1);
  return tried.get(pattern)! <= ROWS_TRIED;
}

function isConstant(g: ProfileFunction): boolean {
  return g.index.length === 0 && g.terms.length === 0;
}

/** Convexity is tried on `box`, if there is one. */
function checked(constraint: Constraint, box: Box | undefined, path: Path, subject: () => string): Constraint {
  const { equality, g } = constraint;
  if (g.constant === -Infinity && !equality) {
    return { ...constraint, g: { constant: -1, index: [], coefficient: [], terms: [] } };
  }
  if (!Number.isFinite(g.constant) || (isConstant(g) && (equality ? g.constant !== 0 : g.constant > 0))) {
    throw new Fault(`${subject()} can never hold`, path);
  }
  if (g.terms.length === 0) return constraint;
  if (equality) throw new Fault(`${subject()} is a nonlinear equality, which is not convex; use <= or >=`, path);
  if (!box || !isNonconvex(g, box.lower, box.upper)) return constraint;
  const hint = 'the smaller side must be convex and the larger concave: write x*y >= 1 as log(x) + log(y) >= 0, say';
  throw new Fault(`${subject()} is not convex within the variables' bounds; ${hint}`, path);
}
