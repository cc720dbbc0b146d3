import { leavesOf } from '@kyfan/formula';
import type { PublicPlayer } from '@kyfan/game';
import { withShares } from '../costs/reads';
import { checkWork } from '../names/least-work';
import { flattenAround } from '../names/long-sum';
import type { Names } from '../names/names';
import { asOwn, isOwn, type Resolved } from '../names/resolved';
import type { View } from '../names/scope';
import { type Group, who } from '../players/group';
import { forClasses, type Rows } from '../players/rows';
import { Checks, isConstant } from './checks';
import type { Generalized, RivalConstraint } from './generalized';
import { differences, sidesOf, smoothFunctions, type Stated, stated } from './links';

/** One comparison, for one value of its indices. */
interface Link {
  /** The indices' values, as a message gives them. */
  at: string;
  equality: boolean;
  g: Resolved;
  /** If it reads rivals: the sums in which the player has a term. */
  shares?: RivalConstraint['shares'];
}

/** Adds the group's own constraints to its `players`, and hands those that read rivals to `generalized`. */
export function addOwnConstraints(
  group: Group,
  players: PublicPlayer[],
  takes: View['takes'],
  names: Names,
  generalized: Generalized,
): void {
  const written = group.spec.constraints ?? [];
  [written].flat().forEach((value, k) => {
    const path = [...group.path, 'constraints', ...(Array.isArray(written) ? [k] : [])];
    const constraint = stated({ kind: 'constraint', name: value, value, path, group }, names);
    const checks = new Checks(path);
    for (const [rows, links] of forClasses(group.classes, (rows) => linksOf(constraint, { rows, takes }, names))) {
      const rivalrous: RivalConstraint[] = [];
      for (const { at, equality, g, shares } of links) {
        const text = constraint.text + at;
        if (shares) {
          rivalrous.push({ text, at, equality, g, shares, checks });
          continue;
        }
        const functionsOf = smoothFunctions(g, equality, names, path, { group });
        for (const row of rows.list) {
          const player = players[row];
          const subject = (): string => `the constraint of ${who(group, row)}${at}`;
          for (const smooth of functionsOf(row)) {
            const checked = checks.convex({ name: `${player.name}: ${text}`, equality, g: smooth }, player, subject);
            if (!isConstant(checked.g)) player.constraints.push(checked);
          }
        }
      }
      if (rivalrous.length > 0) generalized.add(rows, rivalrous);
    }
  });
}

function linksOf({ declaration, links }: Stated, view: View & { rows: Rows }, names: Names): Link[] {
  const { value, path, over } = declaration;
  const { rows } = view;
  const domain = names.definitions.domainOf(declaration, rows);
  const count = over ? domain.size * links.length * rows.list.length : 0;
  names.budget.constraints.check(count, path);
  const scope = names.scope(value, path, view);
  if (over) checkWork(sidesOf(links), domain.size, domain.names, scope);
  const all: Link[] = [];
  for (let entry = 0; entry < domain.size; entry++) {
    const inner = scope.bindEntry(domain, entry);
    differences(links, inner).forEach((difference, k) => {
      const { leaves } = flattenAround(difference);
      const link = { at: inner.at, equality: links[k].sign === '==', g: asOwn(difference, rows, leaves) };
      if ((link.g === difference ? leaves : leavesOf(link.g)).every(isOwn)) return all.push(link);
      const { whole, shares } = withShares(link.g, rows, names);
      return all.push({ ...link, g: whole, shares });
    });
  }
  names.budget.constraints.spend(count, path);
  return all;
}
