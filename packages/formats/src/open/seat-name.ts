import { freeNames, type SumSyntax, type Syntax } from '@kyfan/formula';
import type { Resolved } from '../game/names/resolved';
import type { Scope } from '../game/names/scope';

/** How a seat lists a name: `Q`, `south.y` or `sum(q)`. Undefined for any other formula. */
export function seatName(syntax: Syntax): string | undefined {
  if (syntax.op !== 'leaf') return undefined;
  if (syntax.kind === 'sum') return syntax.text.replace(/\s/g, '');
  if (syntax.kind !== 'name' || syntax.indices || syntax.owner?.indices) return undefined;
  return syntax.owner ? `${syntax.owner.name}.${syntax.name}` : syntax.name;
}

/** The other player and its variable, if the name is one such as `south.y`. */
export function ownerIn(name: string): [owner: string, variable: string] | undefined {
  const dot = name.lastIndexOf('.');
  return dot < 0 || name.endsWith(')') ? undefined : [name.slice(0, dot), name.slice(dot + 1)];
}

/** A seat cannot add over the players itself. A sum that it is sent will do, unless the owner has given a name in it another meaning. */
export function seatSum(sum: SumSyntax, sent: Map<string, Resolved>, scope: Scope): Resolved {
  const total = sent.get(seatName(sum)!);
  if (total && ![...freeNames(sum.body).all].some((name) => isRedefined(name, scope))) return total;
  const remedy = "use one of the game's aggregates, or add over a set with: for t in SET";
  throw scope.fault(`${sum.text} adds over the players, which one seat cannot do; ${remedy}`, sum.offset);
}

function isRedefined(name: string, scope: Scope): boolean {
  const declaration = scope.rows?.group.declared.get(name);
  return scope.index(name) !== undefined || (declaration !== undefined && !declaration.given);
}
