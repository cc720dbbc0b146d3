import { constant, namesIn, type OwnerAt, parseFormula, type Syntax } from '@kyfan/formula';
import { namedEntries } from '../../document/entries';
import { Fault, inFormula, type Path } from '../../document/fault';
import { quoted } from '../../text/excerpt';
import type { Budget } from '../budget';
import { Twins } from '../constraints/twins';
import type { Files } from '../files';
import { literalNumber } from '../literal';
import { wordsIn } from '../players/player-table';
import type { Roster } from '../players/roster';
import { RowsDiffer } from '../players/rows';
import { Attributes } from '../sets/attributes';
import { Sets } from '../sets/sets';
import type { GameSpec, Quantity } from '../spec';
import { keepingRows } from './by-row';
import { type Declaration, declare, isData } from './declaration';
import { Definitions } from './definitions';
import { expand } from './expand';
import { Formulas } from './formulas';
import { Parameters } from './parameters';
import { PlayerSums } from './player-sums';
import { readsVariables, type Resolved } from './resolved';
import { Scope, type View } from './scope';
import { Sums } from './sums';

/** All that the names in a game's formulas can mean. */
export class Names {
  /** The game's parameters and aggregates. */
  readonly declared = new Map<string, Declaration>();
  readonly definitions = new Definitions(this);
  readonly parameters = new Parameters(this);
  readonly formulas = new Formulas(this);
  readonly playerSums = new PlayerSums(this);
  readonly twins = new Twins();
  readonly sums: Sums;
  readonly sets: Sets;
  readonly attributes: Attributes;
  /** How often a formula has read something of its own row. See by-row.ts. */
  rowReads = 0;
  /** Set where the game is only what one open seat knows of it: the sums over players that it is sent. */
  seatSums?: Map<string, Resolved>;
  private knownLabels?: Set<string>;
  private publicWords?: Set<string>;
  private readonly secrets = new Map<Declaration, string | undefined>();

  constructor(
    private readonly spec: GameSpec,
    readonly roster: Roster,
    readonly files: Files,
    readonly budget: Budget,
  ) {
    for (const kind of ['parameter', 'aggregate'] as const) {
      for (const [key, written] of namedEntries<unknown>(spec[`${kind}s`], [`${kind}s`]))
        declare(this.declared, kind, key, written);
    }
    this.sums = new Sums(budget, roster);
    this.sets = new Sets(spec, this);
    this.attributes = new Attributes(this.sets);
  }

  ofKind(kind: Declaration['kind']): Declaration[] {
    return [...this.declared.values()].filter((declaration) => declaration.kind === kind);
  }

  /** Whether neither the game nor a player has declared the word, so that it has its built-in meaning. */
  isFree(word: string): boolean {
    return !this.declared.has(word) && this.roster.holders(word, 'any').length === 0;
  }

  scope(value: unknown, path: Path, view: View = {}): Scope {
    return new Scope(this, { text: typeof value === 'object' ? '' : String(value), path }, view);
  }

  parse<T>(parser: (text: string, ownerAt: OwnerAt) => T, text: string, path: Path): T {
    // Each sign brings an operation and an operand, so a formula that is too long is refused before it is parsed.
    let signs = 0;
    if (text.length > 1e6) for (const sign = /[-+*/^,−–×·÷]/g; sign.test(text);) signs++;
    this.budget.operations.check(2 * signs, path);
    return inFormula(path, () => parser(text, this.roster.ownerAt));
  }

  syntax(value: Quantity, path: Path): Syntax {
    const literal = literalNumber(value);
    return literal === undefined ? this.parse(parseFormula, value as string, path) : constant(literal);
  }

  syntaxOf(declaration: Declaration): Syntax {
    return (declaration.syntax ??= this.syntax(declaration.value as Quantity, declaration.path));
  }

  /** A formula that may read data only. It serves all the scope's rows, however they differ. */
  quantity(syntax: Syntax, scope: Scope): Resolved {
    try {
      const formula = keepingRows(syntax, scope, expand);
      if (!readsVariables(formula)) return formula;
    } catch (error) {
      if (!(error instanceof RowsDiffer)) throw error;
    }
    throw new Fault(
      `${quoted(scope.source.text)} reads a variable, and only numbers and parameters can stand here`,
      scope.path,
    );
  }

  /** The words that a formula may use as labels: players' names, members in lists, and cells of their tables. */
  get labels(): Set<string> {
    const { roster, sets } = this;
    return (this.knownLabels ??= new Set([
      ...roster.groups.flatMap((group) => [...group.names, ...(group.table?.everyCell() ?? [])]),
      ...[undefined, ...roster.groups]
        .flatMap((group) => sets.declaredBy(group))
        .flatMap(({ value, table }) =>
          Array.isArray(value) ? value.map((member) => String(member).normalize().trim()) : (table?.everyCell() ?? []),
        ),
    ]));
  }

  /** The parameter that a rival's cost would learn from this name. An expression that is public gives none away. */
  privateNameIn(declaration: Declaration): string | undefined {
    if (isData(declaration)) return declaration.name;
    if (declaration.kind !== 'expression') return undefined;
    if (!this.secrets.has(declaration)) {
      const { declared } = declaration.group!;
      this.publicWords ??= wordsIn([this.spec.aggregates, this.spec.shared]);
      const isPublic = mentioned(this.publicWords, declared).has(declaration.name);
      const words = isPublic ? [] : [...mentioned([declaration.name], declared)];
      this.secrets.set(
        declaration,
        words.find((word) => declared.has(word) && isData(declared.get(word)!)),
      );
    }
    return this.secrets.get(declaration);
  }
}

/** The words, and those in the expressions and aggregates that they name, and so on. */
export function mentioned(words: Iterable<string>, ...namespaces: Map<string, Declaration>[]): Set<string> {
  const all = new Set(words);
  for (const word of all) {
    const declaration = namespaces.find((declared) => declared.has(word))?.get(word);
    if (declaration?.kind !== 'expression' && declaration?.kind !== 'aggregate') continue;
    for (const name of namesIn(String(declaration.value))) all.add(name);
  }
  return all;
}
