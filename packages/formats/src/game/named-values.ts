import { type Formula, parseFormula, toFormula } from '@kyfan/formula';
import { InputError } from '@kyfan/game';
import { inFormula, type Path, reportingFaults } from '../document/fault';
import { quoted } from '../text/excerpt';
import { type Group, offsetOf } from './group';
import type { Names } from './names';
import { type Point, valueAt } from './point';
import { type Coordinate, inProfile, type Resolved } from './resolved';
import type { ValueFunction } from './spec';

/** What a name gives a function: a number, or the entries of a vector. */
interface Reading {
  entries: Resolved[];
  vector: boolean;
}

/** The arguments of a group's function cost, which answer to any name that a formula could use. */
export class NamedValues {
  /** The own variables and the `reads`. Their entries are a point's compiled formulas, from `first` on. */
  readonly declared = new Map<string, Reading & { first: number }>();
  /** Other names are looked up when the function first asks for them, and compiled for each row. */
  private readonly others = new Map<string, Reading & { byRow: Formula[][] }>();
  private readonly numbers = this.view<number>((name) => this.number(name));
  private readonly vectors = this.view((name) =>
    this.entries(name).formulas.map((formula) => valueAt(formula, this.point)),
  );
  private point!: Point;

  constructor(
    private readonly reads: string[] | undefined,
    private readonly path: Path,
    private readonly group: Group,
    private readonly names: Names,
  ) {
    let first = 0;
    const declare = (name: string, at: Path): void => {
      if (this.declared.has(name)) return;
      const reading = this.reading(name, at);
      this.declared.set(name, { ...reading, first });
      first += reading.entries.length;
    };
    for (const name of group.variables.keys()) declare(name, path);
    reads?.forEach((name, k) => declare(name, [...path, 'reads', k]));
  }

  call<T>(code: ValueFunction<T>, point: Point): T {
    this.point = point;
    return code(this.numbers, this.vectors);
  }

  /** A fault in the function that was last called. */
  fault(reason: string): InputError {
    return new InputError(`the cost of ${quoted(this.group.names[this.point.row])} ${reason}`);
  }

  private view<T>(get: (name: string) => T): Record<string, T> {
    return new Proxy({}, { get: (_, name) => (typeof name === 'string' ? get(name) : undefined) });
  }

  private number(name: string): number {
    const { vector, formulas } = this.entries(name);
    if (vector) throw this.fault(`uses the vector ${quoted(name)} as a number; vectors are in the second argument`);
    return valueAt(formulas[0], this.point);
  }

  private entries(name: string): { vector: boolean; formulas: Formula[] } {
    const known = this.declared.get(name);
    if (known) {
      return {
        vector: known.vector,
        formulas: this.point.compiled.formulas.slice(known.first, known.first + known.entries.length),
      };
    }
    if (!this.others.has(name))
      this.others.set(name, { ...reportingFaults(() => this.reading(name, this.path)), byRow: [] });
    const { vector, entries, byRow } = this.others.get(name)!;
    return { vector, formulas: (byRow[this.point.row] ??= entries.map((entry) => this.onProfile(entry, name))) };
  }

  /** Without `reads` the inputs are all the others' coordinates. With them, only own ones may be used undeclared. */
  private onProfile(entry: Resolved, name: string): Formula {
    const { group, point } = this;
    const offset = offsetOf(group, point.row);
    const whole = inProfile(
      reportingFaults(() => this.names.sums.expanded(entry, this.path)),
      group,
      point.row,
    );
    return toFormula(whole, group.size + point.inputs.length, (leaf) => {
      const { index } = leaf as Coordinate;
      if (index >= offset && index < offset + group.size) return index - offset;
      if (this.reads) throw this.fault(`uses ${quoted(name)}, which is not in its "reads"`);
      return index < offset ? group.size + index : index;
    });
  }

  private reading(text: string, path: Path): Reading {
    const { group, names } = this;
    const scope = { group, private: true };
    const syntax = group.has(text)
      ? ({ op: 'leaf', kind: 'name', name: text, offset: 0, entry: undefined } as const)
      : names.parse(parseFormula, text, path);
    const name = syntax.op === 'leaf' && syntax.kind === 'name' && syntax.entry === undefined ? syntax : undefined;
    const variable =
      name && inFormula(path, () => names.holderOf(name, scope))?.group.variables.get(name.name)?.variable;
    if (!name || !variable?.vector) return { vector: false, entries: [names.resolve(syntax, path, scope)] };
    const entry = (_: unknown, k: number): Resolved => names.resolve({ ...name, entry: k + 1 }, path, scope);
    return { vector: true, entries: Array.from({ length: variable.size }, entry) };
  }
}
