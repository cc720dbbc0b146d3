import { type Formula, type NameSyntax, parseFormula, toFormula } from '@kyfan/formula';
import { InputError } from '@kyfan/game';
import { type Path, reportingFaults } from '../../document/fault';
import { quoted } from '../../text/excerpt';
import { entriesOf } from '../names/entries';
import { type Coordinate, inProfile, type Resolved } from '../names/resolved';
import type { Rows } from '../players/rows';
import type { ValueFunction } from '../spec';
import { byName } from './by-name';
import type { CostContext } from './compile';
import { type Point, valueAt } from './point';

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
  private readonly others = new Map<string, { vector: boolean; formulas: Formula[] }[]>();
  private readonly numbers: Record<string, number>;
  private readonly vectors: Record<string, number[]>;
  private point!: Point;

  constructor(
    private readonly reads: string[] | undefined,
    rows: Rows,
    private readonly context: CostContext,
  ) {
    const { group, path } = context;
    this.numbers = this.view((name) => this.number(name));
    this.vectors = this.view((name) => this.entries(name).formulas.map((formula) => valueAt(formula, this.point)));
    let first = 0;
    const declare = (name: string, at: Path): void => {
      if (this.declared.has(name)) return;
      const reading = this.reading(name, at, rows);
      this.declared.set(name, { ...reading, first });
      first += reading.entries.length;
    };
    for (const { name } of group.variables) declare(name, path);
    reads?.forEach((name, k) => declare(name, [...path, 'reads', k]));
  }

  call<T>(code: ValueFunction<T>, point: Point): T {
    this.point = point;
    return code(this.numbers, this.vectors);
  }

  /** A fault in the function that was last called. */
  fault(reason: string): InputError {
    return new InputError(`the cost of ${quoted(this.context.group.names[this.point.row])} ${reason}`);
  }

  private view<T>(get: (name: string) => T): Record<string, T> {
    return byName(get, this.context.group.variables[0], (reason) => this.fault(reason));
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
    if (!this.others.has(name)) this.others.set(name, []);
    const { group, path } = this.context;
    return (this.others.get(name)![this.point.row] ??= reportingFaults(() => {
      const { vector, entries } = this.reading(name, path, group.single(this.point.row));
      return { vector, formulas: entries.map((entry) => this.onProfile(entry, name)) };
    }));
  }

  /** Without `reads` the inputs are all the others' coordinates. With them, only own ones may be used undeclared. */
  private onProfile(entry: Resolved, name: string): Formula {
    const { group, names, path } = this.context;
    const { row, own, inputs } = this.point;
    const offset = group.offsets[row];
    return toFormula(inProfile(names.sums.expanded(entry, path), group, row), own.length + inputs.length, (leaf) => {
      const { index } = leaf as Coordinate;
      if (index >= offset && index < offset + own.length) return index - offset;
      if (this.reads) throw this.fault(`uses ${quoted(name)}, which is not in its "reads"`);
      return index < offset ? own.length + index : index;
    });
  }

  private reading(text: string, path: Path, rows: Rows): Reading {
    const { group, names, takes } = this.context;
    const own: NameSyntax = { op: 'leaf', kind: 'name', name: text, offset: 0, end: text.length };
    const syntax = group.declared.has(text) ? own : names.parse(parseFormula, text, path);
    const { entries, domain } = entriesOf(syntax, names.scope(text, path, { rows, isPrivate: true, takes }));
    return { entries, vector: domain.names.length > 0 };
  }
}
