import { binary, type Comparison, parseConstraint, type Syntax } from '@kyfan/formula';
import type { ProfileFunction } from '@kyfan/game';
import { Fault, type Path } from '../../document/fault';
import type { Declaration } from '../names/declaration';
import { expand } from '../names/expand';
import type { Names } from '../names/names';
import { inRow, type Resolved } from '../names/resolved';
import type { Scope } from '../names/scope';
import { decompose } from './linear';
import { ANY_VARIABLE, type Chosen, isKinked, smoothRows } from './smooth-rows';
import { Template, type TemplateOptions } from './template';

/** A constraint as it is written. Its indices stand in its key, or after its `for`. */
export interface Stated {
  declaration: Declaration;
  links: Comparison[];
  /** Without the `for`. */
  text: string;
}

export function stated(declaration: Declaration, names: Names): Stated {
  const { value, path } = declaration;
  const { links, text, over } = names.parse(parseConstraint, value as string, path);
  if (over && declaration.over)
    throw new Fault('give the indices and the condition in the key or after the constraint, not both', path);
  return { declaration: over ? { ...declaration, over, key: value as string } : declaration, links, text };
}

export function sidesOf(links: Comparison[]): Syntax[] {
  return [links[0].left, ...links.map(({ right }) => right)];
}

/** For each comparison of a chain, the g that it holds at or below 0. The side that two share is expanded once. */
export function differences(links: Comparison[], scope: Scope): Resolved[] {
  let left = expand(links[0].left, scope);
  return links.map((link) => {
    const right = expand(link.right, scope);
    const g = link.sign === '>=' ? binary('subtract', right, left) : binary('subtract', left, right);
    left = right;
    return g;
  });
}

/** Gives the smooth functions that stand for g in a row. */
export function smoothFunctions(
  g: Resolved,
  equality: boolean,
  names: Names,
  path: Path,
  options: TemplateOptions = {},
): (row: number) => ProfileFunction[] {
  const isChosen: Chosen = options.indexOf ? (leaf) => leaf.kind === 'own' : ANY_VARIABLE;
  const decomposed = decompose(g, true);
  if (equality || !isKinked(decomposed, isChosen)) {
    const template = new Template(decomposed, names, path, options);
    return (row) => [template.at(row)];
  }
  const whole = options.indexOf ? g : names.sums.expanded(g, path);
  return (row) =>
    smoothRows(inRow(whole, row), isChosen, path).map((piece) =>
      new Template(piece, names, path, { indexOf: options.indexOf }).at(0),
    );
}
