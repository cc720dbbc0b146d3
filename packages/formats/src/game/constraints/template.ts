import { binary, constant, flatten, type Formula, toFormula } from '@kyfan/formula';
import type { ProfileFunction, Term } from '@kyfan/game';
import { Fault, type Path } from '../../document/fault';
import { LongSum } from '../names/long-sum';
import type { Names } from '../names/names';
import { type Column, parametersInRow, type Reference, type Resolved, type Sum, valueInRow } from '../names/resolved';
import { type Group, who } from '../players/group';
import { decompose, type Decomposed } from './linear';
import { Total } from './total';

export interface TemplateOptions {
  /** Whose rows the columns are for. */
  group?: Group;
  /** The coordinate that stands for a leaf. Without it coordinates stay as they are, and sums are written out. */
  indexOf?(leaf: Exclude<Reference, Column>): number;
}

/** Terms that read alike, as those of an indexed constraint often do, share one formula and so one evaluator. */
const SHORT = 64;
const formulas = new WeakMap<Names, Map<string, Formula>>();

type Weight = Resolved | number;

function weightIn(weight: Weight, row: number): number {
  return typeof weight === 'number' ? weight : valueInRow(weight, row);
}

/** A formula taken apart once, to give a `ProfileFunction` for each row of a table. */
export class Template {
  private readonly rest: Resolved;
  private readonly weights: Weight[] = [];
  private readonly indices: number[] = [];
  private readonly sumWeights: Weight[] = [];
  private readonly sums: Sum[] = [];
  private readonly terms: (Omit<Term, 'parameters'> & { weight: Resolved; columns: Column[] })[] = [];

  constructor(
    formula: Resolved | Decomposed,
    private readonly names: Names,
    private readonly path: Path,
    private readonly options: TemplateOptions = {},
  ) {
    const { rest, parts } = 'op' in formula ? decompose(formula, true) : formula;
    this.rest = rest;
    for (const { weight, part } of parts) {
      if (part instanceof LongSum) {
        const factor = valueInRow(weight, 0);
        for (let k = 0; k < part.leaves.length; k++) this.addLeaf(factor * part.weights[k] + 0, part.leaves[k]);
      } else if (part.op === 'leaf') this.addLeaf(weight, part);
      else this.addTerm(weight, options.indexOf ? part : names.sums.expanded(part, path));
    }
  }

  at(row: number): ProfileFunction {
    const total = new Total();
    this.addTo(total, row, 0);
    if (!total.isFinite) throw this.infinite(row);
    return total.finish(this.names.twins);
  }

  private indexOf(leaf: Reference): number {
    return this.options.indexOf?.(leaf as Exclude<Reference, Column>) ?? (leaf as { index: number }).index;
  }

  private addLeaf(weight: Weight, leaf: Reference): void {
    if (leaf.kind === 'sum' && !this.options.indexOf) {
      this.sumWeights.push(weight);
      this.sums.push(leaf);
    } else {
      this.weights.push(weight);
      this.indices.push(this.indexOf(leaf));
    }
  }

  private addTerm(weight: Resolved, part: Resolved): void {
    const term = flatten<Reference>(binary('multiply', weight, part));
    const { leaves } = term;
    const columns = leaves.filter((leaf) => leaf.kind === 'column');
    const keyOf = (leaf: Reference): unknown => (leaf.kind === 'column' ? leaf : this.indexOf(leaf));
    const variables = [...new Set(leaves.map(keyOf).filter((key) => typeof key === 'number'))].sort((a, b) => a - b);
    const slots = new Map([...variables, ...columns].map((key, slot) => [key as unknown, slot]));
    let formula = toFormula(term, slots.size, (leaf) => slots.get(keyOf(leaf))!);
    this.names.budget.steps.spend(formula.steps.length, this.path);
    if (formula.steps.length <= SHORT) {
      if (!formulas.has(this.names)) formulas.set(this.names, new Map());
      const [known, key] = [
        formulas.get(this.names)!,
        `${variables.length} ${formula.steps.map((step) => Object.values(step))}`,
      ];
      formula = known.get(key) ?? formula;
      known.set(key, formula);
    }
    this.terms.push({ weight, formula, variables, columns });
  }

  private infinite(row: number): Fault {
    const { group } = this.options;
    return new Fault(`a part of this formula has no finite value${group ? ` for ${who(group, row)}` : ''}`, this.path);
  }

  private addTo(total: Total, row: number, offset: number): void {
    const { path, weights, indices } = this;
    const { group } = this.options;
    this.names.budget.numbers.spend(indices.length + this.terms.length + 1, path);
    // An infinite constant is for the caller to judge: x <= capacity holds when the capacity is infinite.
    const rest = valueInRow(this.rest, row);
    if (Number.isNaN(rest)) throw this.infinite(row);
    total.constant += rest;
    for (let k = 0; k < indices.length; k++) {
      const weight = weightIn(weights[k], row);
      if (!Number.isFinite(weight)) throw this.infinite(row);
      total.add(offset + indices[k], weight);
    }
    for (const { weight, formula, variables, columns } of this.terms) {
      const factor = valueInRow(weight, row);
      if (!Number.isFinite(factor)) throw this.infinite(row);
      if (factor === 0) continue;
      const parameters = group ? parametersInRow(columns, group, row, path) : [];
      total.terms.push({ formula, variables: variables.map((index) => offset + index), parameters });
    }
    for (let k = 0; k < this.sums.length; k++) {
      const weight = this.sumWeights[k];
      const sum = this.sums[k];
      const whole = sum.isScalable ? totalOf(sum, this.names, path) : undefined;
      if (whole?.terms.length === 0) {
        this.names.budget.numbers.spend(whole.index.length, path);
        total.addScaled(whole, weightIn(weight, row));
      } else Template.addSum(total, typeof weight === 'number' ? constant(weight) : weight, sum, this.names, path);
    }
  }

  static addSum(total: Total, weight: Resolved, sum: Sum, names: Names, path: Path): void {
    for (const [{ group, list }, term] of sum.terms) {
      const template = new Template(binary('multiply', weight, term), names, path, { group });
      for (const row of list) template.addTo(total, row, group.offsets[row]);
    }
  }
}

/** A sum over players as a function of the profile. */
export function totalOf(sum: Sum, names: Names, path: Path): ProfileFunction {
  if (sum.total) return sum.total;
  const total = new Total();
  Template.addSum(total, constant(1), sum, names, path);
  if (!total.isFinite) throw new Fault(`${sum.name} has no finite value`, path);
  return (sum.total = total.finish(names.twins));
}
