import type { ConditionSyntax, NameSyntax, Syntax } from '@kyfan/formula';
import type { Label } from '@kyfan/game';
import { quoted } from '../../text/excerpt';
import { labelOf, shown } from '../../text/label';
import { isData } from './declaration';
import { expand } from './expand';
import { find, isSelf, plainValue, textOf } from './lookup';
import type { Scope } from './scope';

/* Indices, conditions and parameters: formulas that read no variable. Each is read in a scope with at most one row. */

/** A number or a label. With `isNumeric`, a cell of a table that is no number is refused at its place. */
export function valueIn(syntax: Syntax, scope: Scope, isNumeric = false): Label {
  const plain = plainValue(syntax, scope);
  if (plain !== undefined) return plain;
  if (syntax.op === 'leaf' && syntax.kind === 'if') {
    return valueIn(holds(syntax.condition, scope) ? syntax.then : syntax.otherwise, scope, isNumeric);
  }
  const named = syntax.op === 'leaf' && syntax.kind === 'name' ? nameValue(syntax, scope, isNumeric) : undefined;
  if (named !== undefined) return named;
  const value = expand(syntax, scope);
  if (value.op === 'constant') return value.value;
  const offset = syntax.op === 'leaf' ? syntax.offset : undefined;
  const text = syntax.op === 'leaf' && syntax.kind === 'name' ? textOf(syntax, scope) : scope.source.text;
  throw scope.fault(`${quoted(text)} reads a variable, and only numbers and parameters can stand here`, offset);
}

/** The value of an index. */
export function labelIn(syntax: Syntax, scope: Scope): Label {
  return plainValue(syntax, scope) ?? valueIn(syntax, scope.disclosed);
}

export function numberIn(syntax: Syntax, scope: Scope): number {
  return asNumber(valueIn(syntax, scope, true), syntax, scope);
}

export function asNumber(value: Label, syntax: Syntax, scope: Scope): number {
  if (typeof value === 'number') return value;
  const name = syntax.op === 'leaf' && syntax.kind === 'name' ? syntax : undefined;
  const text = name ? textOf(name, scope) : 'this';
  throw scope.fault(`${text} is the label ${shown(value)}${scope.where}, and a number is needed here`, name?.offset);
}

function nameValue(name: NameSyntax, scope: Scope, isNumeric: boolean): Label | undefined {
  const { names, rows } = scope;
  if (isSelf(name, scope)) {
    names.rowReads++;
    return names.roster.labelOf(rows!);
  }
  const isBare = !name.owner && !name.indices;
  // Text in quotes is a label, unless it only fits a name such as "unit cost".
  const isQuoted = isBare && !isNumeric && `"'“‘`.includes(scope.source.text[name.offset]);
  if (isQuoted && names.labels.has(name.name)) return labelOf(name.name);
  const meaning = find(name, scope);
  if (meaning) return isData(meaning.declaration) ? names.parameters.value(name, meaning, scope, isNumeric) : undefined;
  return isQuoted || (isBare && !isNumeric && names.labels.has(name.name)) ? labelOf(name.name) : undefined;
}

/** A number counts as true unless it is 0. */
export function holds(condition: Syntax, outer: Scope): boolean {
  const scope = outer.disclosed;
  if (condition.op !== 'leaf') return numberIn(condition, scope) !== 0;
  switch (condition.kind) {
    case 'and':
      return condition.parts.every((part) => holds(part, scope));
    case 'or':
      return condition.parts.some((part) => holds(part, scope));
    case 'not':
      return !holds(condition.parts[0], scope);
    case 'in':
      return scope.names.sets.membersOf(condition.set, scope).positionOf(valueIn(condition.member, scope)) >= 0;
    case 'compare':
      return compares(condition, scope);
    default:
      return numberIn(condition, scope) !== 0;
  }
}

function compares({ left, sign, right }: ConditionSyntax & { kind: 'compare' }, scope: Scope): boolean {
  scope.names.budget.evaluations.spend(1, scope.path);
  if (sign === '==' || sign === '!=') {
    // Beside a number, a cell such as "yes" would never be equal, which is more likely a slip than meant.
    const same = valueIn(left, scope, right.op !== 'leaf') === valueIn(right, scope, left.op !== 'leaf');
    return same === (sign === '==');
  }
  const a = numberIn(left, scope);
  const b = numberIn(right, scope);
  return sign === '<' ? a < b : sign === '<=' ? a <= b : sign === '>' ? a > b : a >= b;
}
