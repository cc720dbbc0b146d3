import {
  binary,
  constant,
  isBinary,
  type NameSyntax,
  type Reduction,
  type ReductionSyntax,
  type Syntax,
  type SyntaxLeaf,
  unary,
} from '@kyfan/formula';
import { counted } from '@kyfan/game';
import { quoted } from '../../text/excerpt';
import { layoutOf } from '../players/group';
import { SCALAR } from '../sets/domain';
import { enumerate } from '../sets/enumerate';
import { columnOf, keepingRows, uniform } from './by-row';
import { asNumber, holds, numberIn } from './data';
import { isData } from './declaration';
import { Absent, entryOf, find, type Found, found, indexValues, isSelf, isSummed, plainValue, textOf } from './lookup';
import { coordinate, inProfile, type Resolved } from './resolved';
import type { Scope } from './scope';

type Operation = Exclude<Syntax, SyntaxLeaf | { op: 'constant' }>;

/** Looks up a formula's names, and writes out its reductions. Throws `RowsDiffer` unless one formula serves all rows. */
export function expand(syntax: Syntax, scope: Scope): Resolved {
  if (syntax.op === 'constant') return syntax;
  if (syntax.op === 'leaf') return expandLeaf(syntax, scope);
  if (syntax.a.op === 'leaf' || syntax.a.op === 'constant') return applied(syntax, expand(syntax.a, scope), scope);
  // A long sum is deep on its left side only.
  const spine: Operation[] = [];
  let part: Syntax = syntax;
  for (; part.op !== 'leaf' && part.op !== 'constant'; part = part.a) spine.push(part);
  let value = expand(part, scope);
  for (let k = spine.length - 1; k >= 0; k--) value = applied(spine[k], value, scope);
  return value;
}

function applied(operation: Operation, a: Resolved, scope: Scope): Resolved {
  if (!isBinary(operation)) return checked(unary(operation.op, a), scope);
  return checked(binary(operation.op, a, expand(operation.b, scope)), scope);
}

function isInfinite(part: Resolved | undefined): boolean {
  return part?.op === 'constant' && !Number.isFinite(part.value);
}

/** Only a whole formula may be infinite, as a bound is. */
function checked(value: Resolved, scope: Scope): Resolved {
  const { budget } = scope.names;
  if (value.op === 'leaf') return value;
  if (value.op === 'constant' ? Number.isNaN(value.value) : isInfinite(value.a) || isInfinite(value.b)) {
    throw scope.fault(`a part of this formula has no finite value${scope.where}, as with 1/0, log(0) or sqrt(-1)`);
  }
  (value.op === 'constant' ? budget.evaluations : budget.operations).spend(1, scope.path);
  return value;
}

function expandLeaf(leaf: SyntaxLeaf, scope: Scope): Resolved {
  switch (leaf.kind) {
    case 'name':
      return expandName(leaf, scope);
    case 'sum':
      return scope.names.playerSums.of(leaf, scope);
    case 'reduction':
      return keepingRows(scope, (inner) => reduce(leaf, inner));
    case 'if':
      return keepingRows(scope, (inner) =>
        expand(uniform(inner, (single) => holds(leaf.condition, single)) ? leaf.then : leaf.otherwise, inner),
      );
    default:
      throw scope.fault('a condition is not a number; write if(condition, 1, 0)', leaf.offset);
  }
}

const EMPTY: Partial<Record<Reduction, number>> = { sum: 0, prod: 1, norm: 0 };

function reduce(syntax: ReductionSyntax, scope: Scope): Resolved {
  const { reduction, body, over, offset } = syntax;
  const domain = uniform(
    scope,
    (single) => enumerate(over, single),
    (entries) => entries.key,
  );
  scope.names.budget.members.check(domain.size, scope.path, scope.within(offset));
  if (domain.size === 0) {
    if (reduction in EMPTY) return constant(EMPTY[reduction]!);
    throw scope.fault(`this ${reduction} runs through no entry${scope.where}, so it has no value`, offset);
  }
  const op = reduction === 'sum' ? 'add' : reduction === 'prod' ? 'multiply' : reduction;
  let value = expand(body, scope.bindEntry(domain, 0));
  for (let entry = 1; entry < domain.size; entry++) {
    const inner = scope.bindEntry(domain, entry);
    value = checked(binary(op, value, expand(body, inner)), inner);
  }
  return op === 'norm' && domain.size === 1 ? unary('abs', value) : value;
}

function expandName(name: NameSyntax, scope: Scope): Resolved {
  const index = plainValue(name, scope);
  if (index !== undefined) return constant(asNumber(index, name, scope));
  const { names, rows } = scope;
  const text = (): string => textOf(name, scope) + (name.indices ? scope.at : '');
  // Data may be another player's for each row, so it is looked up row by row.
  if (name.owner && !rows?.isSingle && rows)
    return keepingRows(scope, (inner) => expandFound(name, found(name, inner), inner));
  const meaning = find(name, scope);
  if (meaning) return expandFound(name, meaning, scope);
  if (isSelf(name, scope)) return columnOf(scope, text, (single) => numberIn(name, single));
  if (name.name === 'inf' && !name.indices && names.roster.holders('inf', 'any').length === 0)
    return constant(Infinity);
  return expandFound(name, found(name, scope), scope);
}

function expandFound(name: NameSyntax, meaning: Found, scope: Scope): Resolved {
  const { declaration, holder } = meaning;
  const { names, rows } = scope;
  if (declaration.kind === 'variable') return expandVariable(name, meaning, scope);
  if (!isData(declaration)) {
    if (holder && holder === rows) names.rowReads++;
    const value = names.formulas.value(name, meaning, scope);
    return holder && holder !== rows ? inProfile(value, holder.group, holder.list[0]) : value;
  }
  if (!rows || rows.isSingle)
    return constant(asNumber(names.parameters.value(name, meaning, scope, true), name, scope));
  if (holder === rows.group.all && !name.indices && !declaration.over && !declaration.set)
    return names.formulas.column(declaration);
  const text = (): string => textOf(name, scope) + (name.indices ? scope.at : '');
  return columnOf(scope, text, (single) => numberIn(name, single));
}

function expandVariable(name: NameSyntax, meaning: Found, scope: Scope): Resolved {
  const { declaration, holder } = meaning as Found & { holder: object };
  const placed = layoutOf(holder)?.variables.get(declaration.name);
  // Before the layout is known, only data is read, and there any variable is refused.
  if (!placed) return coordinate('own', 0);
  let entry = 0;
  if (declaration.over) entry = entryOf(name, placed.domain, meaning, scope);
  else if (name.indices || placed.domain !== SCALAR) entry = sizedEntry(name, placed.variable.size, meaning, scope);
  const index = placed.at + entry;
  return holder === scope.rows && (!name.owner || holder.group.table)
    ? coordinate('own', index)
    : coordinate('profile', holder.group.offsets[holder.list[0]] + index);
}

/** The entry of a variable that has a `size`, or none. */
function sizedEntry(name: NameSyntax, size: number, { holder }: Found, scope: Scope): number {
  const [label = size > 1 ? 0 : 1, ...more] = indexValues(name, scope);
  if (more.length === 0 && typeof label === 'number' && Number.isInteger(label) && label >= 1 && label <= size)
    return label - 1;
  const entries = `${quoted(name.name)} has ${size === 1 ? 'one entry' : counted(size, 'entry', 'entries')}`;
  const asked = scope.outer && name.indices ? `${textOf(name, scope)} does not exist${scope.where}: ` : '';
  const fault = scope.fault(
    `${asked}${entries}, so write ${name.name}[1]${size > 1 ? ` to ${name.name}[${size}]` : ''}`,
    name.offset,
  );
  throw name.indices?.length === 1 && isSummed(holder, scope) ? new Absent(fault) : fault;
}
