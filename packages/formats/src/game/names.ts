import {
  constant,
  didYouMean,
  FormulaError,
  leavesOf,
  type NameSyntax,
  type OwnerAt,
  parseFormula,
  partsOf,
  substitute,
  type SumSyntax,
  type Syntax,
} from '@kyfan/formula';
import { namedEntries, type Written } from '../document/entries';
import { quoted } from '../text/excerpt';
import { Fault, inFormula, type Path } from '../document/fault';
import type { Files } from './files';
import { type Group, offsetOf } from './group';
import { LIMITS } from '../limits';
import type { Budget } from './budget';
import { literalNumber } from './literal';
import { coordinate, inRow, readsVariables, type Reference, type Resolved, valueInRow } from './resolved';
import type { Roster } from './roster';
import type { GameSpec, Quantity } from './spec';
import { Sums } from './sums';
import { unknownName } from './unknown-name';

/** Whose formula it is. A private one may not read other players' parameters. */
export interface Scope {
  group?: Group;
  private?: boolean;
}

/** Looks up the names in formulas. */
export class Names {
  readonly sums: Sums;
  readonly parameters: Map<string, Written<Quantity>>;
  readonly aggregates: Map<string, Written<Quantity>>;
  private readonly defined = new Map<object, Resolved>();
  private readonly pending: { definition: object; name: string }[] = [];
  /** A sum means the same wherever it stands, so thousands of costs that repeat one resolve it once. */
  private readonly sumByText = new Map<string, Resolved>();

  constructor(
    spec: GameSpec,
    readonly roster: Roster,
    readonly files: Files,
    readonly budget: Budget,
  ) {
    this.sums = new Sums(budget);
    this.parameters = namedEntries(spec.parameters, ['parameters']);
    this.aggregates = namedEntries(spec.aggregates, ['aggregates']);
  }

  /** Resolves every definition, so that a fault in an unused one is told too. */
  checkDefinitions(): void {
    for (const [name, { path }] of this.aggregates) {
      if (this.parameters.has(name))
        throw new Fault(`${quoted(name)} is both a parameter and an aggregate`, path, 'key');
    }
    for (const name of [...this.parameters.keys(), ...this.aggregates.keys()]) this.ofGame(name);
    for (const group of this.roster.groups) for (const name of group.parameters.keys()) this.parameterOf(group, name);
  }

  formula(value: Quantity, path: Path, scope: Scope = {}): Resolved {
    const literal = literalNumber(value);
    if (literal !== undefined) return constant(literal);
    return this.resolve(this.parse(parseFormula, value as string, path), path, scope);
  }

  parse<T>(parser: (text: string, ownerAt: OwnerAt) => T, text: string, path: Path): T {
    // Each sign brings an operation and an operand, so a formula that is too long is refused before it is parsed.
    let signs = 0;
    for (const sign = /[-+*/^,−–×·÷]/g; sign.test(text);) signs++;
    this.budget.check('operations', 2 * signs, path);
    return inFormula(path, () => parser(text, this.roster.ownerAt));
  }

  /** A formula that may read parameters only. */
  quantity(value: Quantity, path: Path, scope: Scope = {}): Resolved {
    const formula = this.formula(value, path, scope);
    if (!readsVariables(formula)) return formula;
    throw new Fault(`${quoted(String(value))} reads a variable, and only numbers and parameters can stand here`, path);
  }

  resolve(syntax: Syntax, path: Path, scope: Scope): Resolved {
    const formula = inFormula(path, () =>
      substitute<NameSyntax | SumSyntax, Reference>(syntax, (leaf) =>
        leaf.kind === 'sum' ? this.sum(leaf, path) : this.lookUp(leaf, scope),
      ),
    );
    const parts = partsOf(formula);
    this.budget.spend('operations', parts.length, path);
    for (const part of parts) {
      if (part.op !== 'constant' || Number.isFinite(part.value) || (part === formula && !Number.isNaN(part.value)))
        continue;
      throw new Fault('a part of this formula has no finite value, as with 1/0, log(0) or sqrt(-1)', path);
    }
    return formula;
  }

  /** Who has the variable or parameter, if it is not the game's. Throws if the name means nothing here. */
  holderOf(name: NameSyntax, scope: Scope): { group: Group; row?: number } | undefined {
    if (name.owner !== undefined) {
      const player = this.roster.player(name.owner);
      if (player?.group.has(name.name)) return player;
      const reason = player
        ? `${quoted(name.owner)} has no variable ${quoted(name.name)}${didYouMean(name.name, player.group.variables.keys())}`
        : this.roster.unknownPlayer(name.owner);
      throw new FormulaError(reason, name.offset);
    }
    if (scope.group?.has(name.name)) return { group: scope.group };
    if (this.isGames(name.name)) return undefined;
    const holders = this.roster.holders(name.name, scope.private ? 'variable' : 'any');
    if (holders.length === 1 && holders[0].names.length === 1) return { group: holders[0], row: 0 };
    throw new FormulaError(unknownName(name.name, holders, scope, this), name.offset);
  }

  private isGames(name: string): boolean {
    return this.parameters.has(name) || this.aggregates.has(name);
  }

  private lookUp(name: NameSyntax, scope: Scope): Resolved {
    const fault = (reason: string): FormulaError => new FormulaError(reason, name.offset);
    if (name.name === 'inf' && !name.owner && !this.isGames('inf') && this.roster.holders('inf', 'any').length === 0) {
      return constant(Infinity);
    }
    const holder = this.holderOf(name, scope);
    const variable = holder?.group.variables.get(name.name);
    if (holder && variable) {
      const { size } = variable.variable;
      if (name.entry === undefined ? size > 1 : name.entry < 1 || name.entry > size) {
        throw fault(
          `${quoted(name.name)} has ${size === 1 ? 'one entry' : `${size} entries`}, so write ${name.name}[1]${size > 1 ? ` to ${name.name}[${size}]` : ''}`,
        );
      }
      const index = variable.at + (name.entry ?? 1) - 1;
      if (holder.row === undefined) return coordinate('own', index);
      return coordinate('profile', offsetOf(holder.group, holder.row) + index);
    }
    if (name.entry !== undefined) throw fault(`${quoted(name.name)} is not a vector`);
    if (!holder) return this.ofGame(name.name);
    if (holder.row === undefined) return this.parameterOf(holder.group, name.name);
    if (scope.private && (holder.group !== scope.group || holder.group.names.length > 1)) {
      throw fault(`${quoted(name.name)} is private to ${quoted(name.owner!)}; make it a parameter of the game`);
    }
    return inRow(this.parameterOf(holder.group, name.name), holder.row);
  }

  private sum({ body, text, offset }: SumSyntax, path: Path): Resolved {
    const known = this.sumByText.get(text);
    if (known) return known;
    const personal = leavesOf(body).flatMap((leaf) =>
      leaf.kind === 'name' && leaf.owner === undefined && !this.isGames(leaf.name) ? [leaf] : [],
    );
    // A name that nobody has gets its usual message.
    for (const name of personal) if (this.roster.holders(name.name, 'any').length === 0) this.holderOf(name, {});
    const names = [...new Set(personal.map(({ name }) => name))];
    const groups = this.roster.holdersOfAll(names);
    if (groups.length === 0) {
      const all = names.slice(0, 8).join(', ');
      throw new FormulaError(
        `no player has all of ${all}, so this sum is empty; write player.name for one player's`,
        offset,
      );
    }
    const total = this.define(text, { path }, () => {
      const terms = new Map(groups.map((group) => [group, this.resolve(body, path, { group })]));
      return this.sums.over(terms, text, path);
    });
    this.sumByText.set(text, total);
    return total;
  }

  private ofGame(name: string): Resolved {
    const parameter = this.parameters.get(name);
    if (parameter) return this.define(name, parameter, () => this.quantity(parameter.value, parameter.path));
    const aggregate = this.aggregates.get(name)!;
    return this.define(name, aggregate, () => {
      const formula = this.formula(aggregate.value, aggregate.path);
      if (formula.op === 'leaf' && formula.kind === 'sum' && !this.aggregates.has(formula.name)) formula.name = name;
      return formula;
    });
  }

  /** A constant, or a column: one of the table's, or one worked out from them. */
  private parameterOf(group: Group, name: string): Resolved {
    const written = group.parameters.get(name);
    if (!written) return group.table!.column(name);
    return this.define(name, written, () => {
      const formula = this.quantity(written.value, written.path, { group, private: true });
      if (formula.op === 'constant') return formula;
      this.budget.spend('numbers', group.names.length, written.path);
      return {
        op: 'leaf',
        kind: 'column',
        name,
        values: Float64Array.from(group.names, (_, row) => valueInRow(formula, row)),
      };
    });
  }

  private define(name: string, definition: { path: Path }, work: () => Resolved): Resolved {
    if (this.defined.has(definition)) return this.defined.get(definition)!;
    const circle = this.pending.findIndex((entry) => entry.definition === definition);
    if (circle >= 0) {
      const names = [...this.pending.slice(circle).map((entry) => entry.name), name];
      throw new Fault(`${quoted(name)} is defined by itself: ${names.join(' → ')}`, definition.path);
    }
    if (this.pending.push({ definition, name }) > LIMITS.definitionDepth.most) {
      const limit = `the limit of ${LIMITS.definitionDepth.most}`;
      throw new Fault(
        `a chain of definitions and sums passes ${limit}; define each name before those that use it`,
        definition.path,
      );
    }
    this.defined.set(definition, work());
    this.pending.pop();
    return this.defined.get(definition)!;
  }
}
