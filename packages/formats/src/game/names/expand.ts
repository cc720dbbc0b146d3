import {
  binary,
  type BinaryOperation,
  constant,
  freeNames,
  type IfSyntax,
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
import { type Domain, SCALAR } from '../sets/domain';
import { domainOf } from '../sets/enumerate';
import { columnOf, keepingRows, uniform } from './by-row';
import { asNumber, holds, numberIn } from './data';
import { isData } from './declaration';
import { productOfLists } from './factor-lists';
import { checkWork } from './least-work';
import { LongSum } from './long-sum';
import { Absent, entryOf, find, type Found, indexValues, isSelf, isSummed, plainValue, textOf } from './lookup';
import { coordinate, inProfile, type Resolved } from './resolved';
import type { Scope } from './scope';
import { unknownName } from './unknown-name';
import { splitAtZeros } from './zero-terms';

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
  if (!isBinary(operation)) return checked(unary(operation.op, a), a, a, scope);
  const b = expand(operation.b, scope);
  if (operation.op === 'multiply' && scope.rows?.isSingle === false) splitAtZeros(a, b);
  return checked(binary(operation.op, a, b), a, b, scope);
}

function isInfinite(part: Resolved): boolean {
  return part.op === 'constant' && !Number.isFinite(part.value);
}

/** The `value` of an operation on a and b. Only a whole formula may be infinite, as a bound is. */
function checked(value: Resolved, a: Resolved, b: Resolved, scope: Scope): Resolved {
  const { budget } = scope.names;
  const isNew = value.op !== 'constant' && value !== a && value !== b;
  if (isNew ? isInfinite(a) || isInfinite(b) : value.op === 'constant' && Number.isNaN(value.value)) {
    throw scope.fault(`a part of this formula has no finite value${scope.where}, as with 1/0, log(0) or sqrt(-1)`);
  }
  (isNew ? budget.operations : budget.evaluations).spend(1, scope.path);
  return value;
}

function expandLeaf(leaf: SyntaxLeaf, scope: Scope): Resolved {
  switch (leaf.kind) {
    case 'name':
      // Data may be another player's for each row.
      return leaf.owner ? keepingRows(leaf, scope, expandName) : expandName(leaf, scope);
    case 'sum':
      return scope.names.playerSums.of(leaf, scope);
    case 'reduction':
      return keepingRows(leaf, scope, reduce);
    case 'if':
      return keepingRows(leaf, scope, choose);
    default:
      throw scope.fault('a condition is not a number; write if(condition, 1, 0)', leaf.offset);
  }
}

function choose({ condition, then, otherwise }: IfSyntax, scope: Scope): Resolved {
  return expand(uniform(scope, (single) => holds(condition, single)) ? then : otherwise, scope);
}

const EMPTY: Partial<Record<Reduction, number>> = { sum: 0, prod: 1, norm: 0 };

/** Below this many entries, a reduction that is too large is left to be found as it is expanded. */
const MANY = 256;

function reduce(syntax: ReductionSyntax, scope: Scope): Resolved {
  const { reduction, body, over, offset, text } = syntax;
  const domain = uniform(
    scope,
    (single) => domainOf(over, single),
    (entries) => entries.key,
  );
  if (!scope.outer || domain.size > MANY) checkWork([body], domain.size, domain.names, scope);
  if (domain.size === 0) {
    if (reduction in EMPTY) return constant(EMPTY[reduction]!);
    throw scope.fault(`this ${reduction} runs through no entry${scope.where}, so it has no value`, offset);
  }
  const op = reduction === 'sum' ? 'add' : reduction === 'prod' ? 'multiply' : reduction;
  const value = (op === 'add' && productOfLists(body, domain, scope)?.formula) || entryByEntry(op, body, domain, scope);
  // A player's own formula keeps its terms, since their coefficients may be private.
  const isPublicTotal = op === 'add' && !scope.rows && freeNames(body).owners.length > 0;
  if (isPublicTotal) return scope.names.sums.gathered(value, text + scope.at);
  return op === 'norm' && domain.size === 1 ? unary('abs', value) : value;
}

function entryByEntry(op: BinaryOperation, body: Syntax, domain: Domain, scope: Scope): Resolved {
  const linear = op === 'add' ? new LongSum() : undefined;
  let value: Resolved | undefined;
  for (let entry = 0; entry < domain.size; entry++) {
    const inner = scope.bindEntry(domain, entry);
    const next = expand(body, inner);
    if (linear?.absorb(next)) scope.names.budget.numbers.spend(1, scope.path);
    else value = value ? checked(binary(op, value, next), value, next, inner) : next;
  }
  value ??= constant(0);
  return linear ? checked(binary('add', linear.formula, value), linear.formula, value, scope) : value;
}

function expandName(name: NameSyntax, scope: Scope): Resolved {
  const index = plainValue(name, scope);
  if (index !== undefined) return constant(asNumber(index, name, scope));
  const { names, rows } = scope;
  const meaning = find(name, scope);
  if (!meaning) {
    if (isSelf(name, scope)) return dataColumn(name, scope);
    if (name.name === 'inf' && !name.indices && names.isFree('inf')) return constant(Infinity);
    throw scope.fault(unknownName(name, scope), name.offset);
  }
  const { declaration, holder } = meaning;
  if (declaration.kind === 'variable') return expandVariable(name, meaning, scope);
  if (!isData(declaration)) {
    if (holder && holder === rows) names.rowReads++;
    const value = names.formulas.value(name, meaning, scope);
    return holder && holder !== rows ? inProfile(value, holder.group, holder.list[0]) : value;
  }
  if (!rows || rows.isSingle)
    return constant(asNumber(names.parameters.value(name, meaning, scope, true), name, scope));
  const isWholeColumn = holder === rows.group.all && !name.indices && !declaration.over && !declaration.set;
  return isWholeColumn ? names.formulas.column(declaration) : dataColumn(name, scope);
}

function dataColumn(name: NameSyntax, scope: Scope): Resolved {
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
  // A single player's `north.x` stays a coordinate of the profile until its formula is compiled, as in a sum it must.
  return holder === scope.rows && (!name.owner || holder.group.table)
    ? coordinate('own', index)
    : coordinate('profile', holder.group.offsets[holder.list[0]] + index);
}

/** The entry of a variable that has a `size`, or none. */
function sizedEntry(name: NameSyntax, size: number, { holder }: Found, scope: Scope): number {
  const labels = indexValues(name, scope);
  const label = labels[0] ?? (size > 1 ? 0 : 1);
  if (labels.length < 2 && typeof label === 'number' && Number.isInteger(label) && label >= 1 && label <= size)
    return label - 1;
  const entries = `${quoted(name.name)} has ${size === 1 ? 'one entry' : counted(size, 'entry', 'entries')}`;
  const asked = scope.outer && name.indices ? `${textOf(name, scope)} does not exist${scope.where}: ` : '';
  const fault = scope.fault(
    `${asked}${entries}, so write ${name.name}[1]${size > 1 ? ` to ${name.name}[${size}]` : ''}`,
    name.offset,
  );
  throw name.indices?.length === 1 && isSummed(holder, scope) ? new Absent(holder, fault) : fault;
}
