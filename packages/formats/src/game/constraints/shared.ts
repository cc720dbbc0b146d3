import type { Constraint, Index, PublicGame, PublicPlayer } from '@kyfan/game';
import { namedEntries, type Written } from '../../document/entries';
import { Fault } from '../../document/fault';
import { quoted } from '../../text/excerpt';
import { type Declaration, declare } from '../names/declaration';
import { checkWork } from '../names/least-work';
import type { Names } from '../names/names';
import type { BlockConstraintSpec, ConstraintSpec, GameSpec } from '../spec';
import { blockConstraint } from './block-constraint';
import { type Box, Checks } from './checks';
import { differences, sidesOf, smoothFunctions, stated } from './links';

export function sharedConstraints(
  shared: GameSpec['shared'],
  players: PublicPlayer[],
  names: Names,
): Pick<PublicGame, 'shared' | 'sharedIndices'> {
  const written: Map<string, Written<ConstraintSpec>> = Array.isArray(shared)
    ? new Map(shared.map((value, k) => [`c${k + 1}`, { value, path: ['shared', k] }]))
    : namedEntries(shared, ['shared']);
  if (written.size === 0) return { shared: [] };
  const declared = new Map<string, Declaration>();
  for (const [key, entry] of written) declare(declared, 'constraint', key, entry);
  const box: Box = { lower: [], upper: [] };
  for (const player of players)
    for (const side of ['lower', 'upper'] as const) for (const bound of player[side]) box[side].push(bound);
  const sharedIndices: PublicGame['sharedIndices'] = [];
  const constraints = [...declared.values()].flatMap((declaration) => {
    const { name, value, path, over } = declaration;
    if (typeof value === 'string') {
      const { rows, indices } = formulaRows(declaration, box, names);
      if (indices) sharedIndices.push({ name, indices });
      return rows;
    }
    if (over) throw new Fault('a block of constraints has no indices', path, 'key');
    const checks = new Checks(path);
    return blockConstraint(name, value as BlockConstraintSpec, path, names).map((row) =>
      checks.possible(row, () => `constraint ${quoted(name)}`),
    );
  });
  return { shared: constraints, ...(sharedIndices.length > 0 && { sharedIndices }) };
}

/** All the rows of a chain's first comparison, then those of the next. */
function formulaRows(written: Declaration, box: Box, names: Names): { rows: Constraint[]; indices?: Index[] } {
  const { declaration, links } = stated(written, names);
  const { name, value, path } = declaration;
  const domain = names.definitions.domainOf(declaration, undefined);
  const isIndexed = domain.names.length > 0;
  if (isIndexed) names.budget.constraints.spend(domain.size * links.length, path);
  const [scope, checks] = [names.scope(value, path), new Checks(path)];
  if (isIndexed) checkWork(sidesOf(links), domain.size, domain.names, scope);
  const sides = links.map((): Constraint[] => []);
  for (let entry = 0; entry < domain.size; entry++) {
    const inner = scope.bindEntry(domain, entry);
    differences(links, inner).forEach((difference, k) => {
      const equality = links[k].sign === '==';
      const row = isIndexed || links.length > 1 ? { row: k * domain.size + entry } : {};
      for (const g of smoothFunctions(difference, equality, names, path)(0)) {
        sides[k].push(checks.convex({ name, ...row, equality, g }, box, () => `constraint ${quoted(name)}${inner.at}`));
      }
    });
  }
  if (!isIndexed) return { rows: sides.flat() };
  if (links.length === 1) return { rows: sides[0], indices: domain.indices };
  const side = { name: 'side', labels: links.flatMap((_, k) => new Array<number>(domain.size).fill(k + 1)) };
  const repeated = domain.indices.map((index) => ({ ...index, labels: links.flatMap(() => index.labels) }));
  return { rows: sides.flat(), indices: [side, ...repeated] };
}
