import { binary, constant, leavesOf, partsOf, toFormula, unary } from '@kyfan/formula';
import type { ProfileFunction, Term } from '@kyfan/game';
import { Fault, type Path } from '../document/fault';
import { type Group, offsetOf, who } from './group';
import type { Names } from './names';
import { type Column, parametersInRow, type Resolved, type Sum, valueInRow } from './resolved';

/** weight × part, where the weight reads no variable. */
export interface Weighted {
  weight: Resolved;
  part: Resolved;
}

/** The parts of a formula that read a variable. */
export function varyingParts(formula: Resolved): Set<Resolved> {
  const varying = new Set<Resolved>();
  for (const part of partsOf(formula)) {
    if (part.op === 'constant') continue;
    if (part.op === 'leaf' ? part.kind !== 'column' : varying.has(part.a) || varying.has(part.b!)) varying.add(part);
  }
  return varying;
}

/**
 * The formula as `rest`, which reads no variable, plus weighted parts that are variables, sums or nonlinear. Weights
 * flow down from the root, so the time is linear however the sum is bracketed.
 */
export function decompose(formula: Resolved): { rest: Resolved; parts: Weighted[] } {
  const varying = varyingParts(formula);
  const weights = new Map<Resolved, Resolved>();
  const parts: Weighted[] = [];
  let rest: Resolved = constant(0);
  const pass = (part: Resolved, weight: Resolved): void => {
    if (varying.has(part)) weights.set(part, binary('add', weights.get(part) ?? constant(0), weight));
    else rest = binary('add', rest, binary('multiply', weight, part));
  };
  pass(formula, constant(1));
  for (const part of [...varying].reverse()) {
    const weight = weights.get(part);
    if (!weight || (weight.op === 'constant' && weight.value === 0)) continue;
    if (part.op === 'add' || part.op === 'subtract') {
      pass(part.a, weight);
      pass(part.b, part.op === 'add' ? weight : unary('negate', weight));
    } else if (part.op === 'negate') pass(part.a, unary('negate', weight));
    else if (part.op === 'multiply' && !varying.has(part.a)) pass(part.b, binary('multiply', weight, part.a));
    else if ((part.op === 'multiply' || part.op === 'divide') && !varying.has(part.b)) {
      pass(part.a, binary(part.op, weight, part.b));
    } else parts.push({ weight, part });
  }
  return { rest, parts: parts.reverse() };
}

/** A formula taken apart once, to give a `ProfileFunction` for each row of a table. */
export class Template {
  private readonly rest: Resolved;
  private readonly linear: { weight: Resolved; index: number }[] = [];
  private readonly sums: { weight: Resolved; sum: Sum }[] = [];
  private readonly terms: (Omit<Term, 'parameters'> & { weight: Resolved; columns: Column[] })[] = [];

  constructor(
    formula: Resolved,
    private readonly names: Names,
    private readonly path: Path,
    private readonly group?: Group,
  ) {
    const { rest, parts } = decompose(formula);
    this.rest = rest;
    for (const { weight, part } of parts) {
      if (part.op !== 'leaf') this.addTerm(weight, names.sums.expanded(part, path));
      else if (part.kind === 'sum') this.sums.push({ weight, sum: part });
      else if (part.kind !== 'column') this.linear.push({ weight, index: part.index });
    }
    names.budget.spend('numbers', (parts.length + 1) * (group?.names.length ?? 1), path);
  }

  /** The function for one row, on the coordinates that the formula itself counts. */
  at(row: number): ProfileFunction {
    const total: Total = { constant: 0, coefficients: new Map(), terms: [] };
    this.addTo(total, row, 0);
    const index = [...total.coefficients.keys()].filter((k) => total.coefficients.get(k) !== 0).sort((a, b) => a - b);
    const coefficient = index.map((k) => total.coefficients.get(k)!);
    return { constant: total.constant, index, coefficient, terms: total.terms };
  }

  private addTerm(weight: Resolved, part: Resolved): void {
    const term = binary('multiply', weight, part);
    const leaves = leavesOf(term);
    const columns = leaves.filter((leaf) => leaf.kind === 'column');
    const variables = [...new Set(leaves.flatMap((leaf) => ('index' in leaf ? [leaf.index] : [])))].sort(
      (a, b) => a - b,
    );
    const slots = new Map([...variables, ...columns].map((key, slot) => [key as unknown, slot]));
    const formula = toFormula(term, slots.size, (leaf) => slots.get('index' in leaf ? leaf.index : leaf)!);
    this.names.budget.spend('operations', formula.steps.length, this.path);
    this.terms.push({ weight, formula, variables, columns });
  }

  private addTo(total: Total, row: number, offset: number): void {
    const { group, path } = this;
    const finite = (value: number): number => {
      if (Number.isFinite(value)) return value;
      throw new Fault(`a part of this formula has no finite value${group ? ` for ${who(group, row)}` : ''}`, path);
    };
    // An infinite constant is for the caller to judge: x <= capacity holds when the capacity is infinite.
    const rest = valueInRow(this.rest, row);
    total.constant += Number.isNaN(rest) ? finite(rest) : rest;
    for (const { weight, index } of this.linear) {
      const sum = (total.coefficients.get(offset + index) ?? 0) + valueInRow(weight, row);
      total.coefficients.set(offset + index, finite(sum));
    }
    for (const { weight, formula, variables, columns } of this.terms) {
      if (finite(valueInRow(weight, row)) === 0) continue;
      const parameters = group ? parametersInRow(columns, group, row, path) : [];
      total.terms.push({ formula, variables: variables.map((index) => offset + index), parameters });
    }
    for (const { weight, sum } of this.sums) {
      for (const [members, term] of sum.terms) {
        const template = new Template(binary('multiply', weight, term), this.names, path, members);
        members.names.forEach((_, k) => template.addTo(total, k, offsetOf(members, k)));
      }
    }
  }
}

interface Total {
  constant: number;
  coefficients: Map<number, number>;
  terms: Term[];
}
