import { didYouMean, type NameSyntax, type Syntax } from '@kyfan/formula';
import { counted, type Label } from '@kyfan/game';
import { quoted } from '../../text/excerpt';
import { shown } from '../../text/label';
import type { Rows } from '../players/rows';
import type { Domain } from '../sets/domain';
import { uniform } from './by-row';
import { labelIn } from './data';
import { type Declaration, isData } from './declaration';
import type { Scope } from './scope';

/** What a name means, and whose it is: the scope's own rows, one other player's, or the game's. */
export interface Found {
  declaration: Declaration;
  holder: Rows | undefined;
}

/** Thrown in a sum over players by a player that lacks an entry. `fault` is told if no player has it. */
export class Absent {
  constructor(
    readonly holder: Rows | undefined,
    readonly fault?: Error,
  ) {}
}

/** Undefined for a bare name that has no declaration here. */
export function find(name: NameSyntax, scope: Scope): Found | undefined {
  if (name.owner) return ofOwner(name, name.owner, scope);
  const { names, rows } = scope;
  const own = rows?.group.declared.get(name.name);
  if (own) return { declaration: own, holder: rows };
  const declaration = names.declared.get(name.name) ?? names.attributes.exact(name, scope);
  if (declaration) return { declaration, holder: declaration.group && rows };
  const holders = names.roster.holders(name.name, scope.view.isPrivate ? 'variable' : 'any');
  if (holders.length === 1 && holders[0].names.length === 1) {
    return { declaration: holders[0].declared.get(name.name)!, holder: holders[0].single(0) };
  }
  const loose = names.attributes.loose(name, scope);
  return loose && { declaration: loose, holder: loose.group && rows };
}

function ofOwner(name: NameSyntax, owner: NameSyntax, scope: Scope): Found {
  const { roster, sets, attributes } = scope.names;
  const isBare = !owner.indices && scope.index(owner.name) === undefined;
  let holder = isBare ? roster.player(owner.name) : undefined;
  if (!holder && isBare) {
    const set = sets.find(owner.name, scope.rows?.group);
    if (set) return { declaration: attributes.of(set, name, scope), holder: set.group && scope.rows };
    if (isSelf(owner, scope)) holder = scope.rows;
    else if (!find(owner, scope.disclosed)) throw scope.fault(roster.unknownPlayer(owner.name), name.offset);
  }
  holder ??= uniform(scope, (single) => playerIn(owner, single));
  const { group, list } = holder;
  const declaration = group.declared.get(name.name);
  if (!declaration) {
    const hint = didYouMean(
      name.name,
      group.variables.map((variable) => variable.name),
    );
    throw scope.fault(
      `${quoted(group.names[list[0]])} has no variable ${quoted(name.name)}${scope.at}${hint}`,
      name.offset,
    );
  }
  if (scope.view.isPrivate && (isData(declaration) || declaration.kind === 'expression')) {
    // Whether the player is the formula's own may differ between its rows.
    if (group === scope.rows?.group) scope.names.rowReads++;
    const secret = holder === scope.rows ? undefined : scope.names.privateNameIn(declaration);
    if (secret !== undefined) {
      const through = secret === name.name ? '' : `, which ${quoted(name.name)} reads,`;
      const reason = `${quoted(secret)}${through} is private to ${quoted(group.names[list[0]])}; make it a parameter of the game`;
      throw scope.fault(reason, name.offset);
    }
  }
  return { declaration, holder };
}

function playerIn(owner: NameSyntax, scope: Scope): Rows {
  const label = labelIn(owner, scope);
  const player = scope.names.roster.withLabel(label);
  if (player) return player;
  const hint = didYouMean(String(label), scope.names.roster.members.list.map(String));
  throw scope.fault(
    `${textOf(owner, scope)} is ${shown(label)}${scope.where}, which is not a player${hint}`,
    owner.offset,
  );
}

export function isSelf(name: NameSyntax, scope: Scope): boolean {
  return name.name === 'self' && !name.owner && !name.indices && scope.rows !== undefined && scope.names.isFree('self');
}

export function textOf({ offset, end }: NameSyntax, scope: Scope): string {
  return scope.source.text.slice(offset, Math.min(end, offset + 80));
}

/** The values of a name's indices, which the scope's rows must agree on. */
export function indexValues({ indices = [] }: NameSyntax, scope: Scope): Label[] {
  const labels = new Array<Label>(indices.length);
  for (let k = 0; k < indices.length; k++) {
    const index = indices[k];
    labels[k] =
      plainValue(index, scope) ?? (scope.rows?.isSingle === false ? agreedLabel(index, scope) : labelIn(index, scope));
  }
  return labels;
}

function agreedLabel(index: Syntax, scope: Scope): Label {
  return uniform(scope, (single) => labelIn(index, single));
}

/** That of a number or a bare index. */
export function plainValue(syntax: Syntax, scope: Scope): Label | undefined {
  if (syntax.op === 'constant') return syntax.value;
  return syntax.op === 'leaf' && syntax.kind === 'name' && !syntax.owner && !syntax.indices
    ? scope.index(syntax.name)
    : undefined;
}

/** The position of the entry that a name picks from its declaration's domain. */
export function entryOf(name: NameSyntax, domain: Domain, { holder }: Found, scope: Scope): number {
  const given = name.indices?.length ?? 0;
  if (given !== domain.names.length) throw scope.fault(wrongCount(name, domain, scope), name.offset);
  if (given === 0) return 0;
  const labels = indexValues(name, scope);
  const entry = domain.find(labels);
  if (entry >= 0) return entry;
  const k = domain.strayIndex(labels);
  const isAbsent = isSummed(holder, scope);
  // An index such as t - 1 that leaves every set is a slip, even in a sum.
  const isSlip =
    k >= 0 &&
    name.indices![k].op !== 'leaf' &&
    name.indices![k].op !== 'constant' &&
    domain.sets[k]!.root.positionOf(labels[k]) < 0;
  if (isAbsent && !isSlip) throw new Absent(holder);
  const cause = k >= 0 ? domain.sets[k]!.lacks(labels[k]) : `the declaration of ${quoted(name.name)} leaves it out`;
  const fault = scope.fault(`${entryText(name, labels, scope)} does not exist: ${cause}`, name.offset);
  throw isAbsent ? new Absent(holder, fault) : fault;
}

/** Whether this is the summed player's name, outside any `for` of the sum's term. */
export function isSummed(holder: Rows | undefined, { view, outer }: Scope): boolean {
  return holder !== undefined && holder === view.rows && view.summedIn !== undefined && view.summedIn.outer === outer;
}

/** `x[t - 1] at t = 1 is x[0], which` */
export function entryText(name: NameSyntax, labels: Label[], scope: Scope): string {
  const [text, entry] = [textOf(name, scope), `${name.name}[${labels.map(shown).join(', ')}]`];
  return text.endsWith(entry) ? `${text}${scope.where}` : `${text}${scope.where} is ${entry}, which`;
}

function wrongCount(name: NameSyntax, { names, sets }: Domain, scope: Scope): string {
  const given = name.indices?.length ?? 0;
  if (names.length === 0) {
    const set = scope.names.attributes.setsWith(name.name, scope)[0];
    return `${quoted(name.name)} is not a vector, so it takes no index${set ? `; write ${set.name}.${textOf(name, scope)} for the set's column` : ''}`;
  }
  const declared = names.map((index, k) => (sets[k]?.name ? `${index} in ${sets[k].name}` : index)).join(', ');
  return `${name.name}[${declared}] takes ${counted(names.length, 'index', 'indices')}, and has ${given || 'none'} here`;
}

/** Whether the formula is just this index. */
export function isBare(syntax: Syntax, index: string): boolean {
  return syntax.op === 'leaf' && syntax.kind === 'name' && syntax.name === index && !syntax.owner && !syntax.indices;
}
