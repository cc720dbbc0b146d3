import type { Expression } from './expression';

/** `name`, `owner.name` or `name[i, j]`. Its text runs from `offset` to `end`. */
export interface NameSyntax {
  op: 'leaf';
  kind: 'name';
  owner?: NameSyntax;
  name: string;
  indices?: Syntax[];
  offset: number;
  end: number;
}

/** `sum(body)`, over players. */
export interface SumSyntax {
  op: 'leaf';
  kind: 'sum';
  body: Syntax;
  text: string;
  offset: number;
}

export type Reduction = 'sum' | 'prod' | 'min' | 'max' | 'norm';

/** `sum(body for t in hours)`, and its like. */
export interface ReductionSyntax {
  op: 'leaf';
  kind: 'reduction';
  reduction: Reduction;
  body: Syntax;
  over: Indexing;
  text: string;
  offset: number;
}

export interface IfSyntax {
  op: 'leaf';
  kind: 'if';
  condition: Syntax;
  then: Syntax;
  otherwise: Syntax;
  offset: number;
}

export type Sign = '==' | '!=' | '<' | '<=' | '>' | '>=';

/** A chain of comparisons is held as their `and`. */
export type ConditionSyntax = { op: 'leaf'; offset: number } & (
  | { kind: 'compare'; left: Syntax; sign: Sign; right: Syntax }
  | { kind: 'and' | 'or' | 'not'; parts: Syntax[] }
  | { kind: 'in'; member: Syntax; set: SetSyntax }
);

export type SyntaxLeaf = NameSyntax | SumSyntax | ReductionSyntax | IfSyntax | ConditionSyntax;
export type Syntax = Expression<SyntaxLeaf>;

/** A set's name, or the range `from..to`. */
export type SetSyntax =
  { name: string; offset: number } | { name?: undefined; from: Syntax; to: Syntax; offset: number };

/** `t in hours, k in plants if condition` */
export interface Indexing {
  indices: { name: string; set: SetSyntax; offset: number }[];
  condition?: Syntax;
}

export interface Comparison {
  left: Syntax;
  sign: '<=' | '>=' | '==';
  right: Syntax;
}

/** One comparison, or each link of a chain such as `0 <= x <= 5`. `text` is what stands before the `for`. */
export interface ConstraintSyntax {
  links: Comparison[];
  text: string;
  over?: Indexing;
}
