import { leavesOf, type NameSyntax, parseFormula, type Syntax } from '@kyfan/formula';
import { InputError, type SeatNames } from '@kyfan/game';
import { Fault, type Path } from '../document/fault';
import { Template } from '../game/constraints/template';
import type { CostContext } from '../game/costs/compile';
import { type Input, inputsIn, type Reads, withShares } from '../game/costs/reads';
import { entriesOf } from '../game/names/entries';
import { asOwn, readsVariables, type Resolved, type Sum } from '../game/names/resolved';
import { type Group, layoutOf } from '../game/players/group';
import type { Rows } from '../game/players/rows';
import type { Domain } from '../game/sets/domain';
import { quoted } from '../text/excerpt';
import { seatName } from './seat-name';

/** A name, with what follows a dot. */
const DOTTED = /[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*)?/gu;

interface Reading {
  domain: Domain;
  entries: Resolved[];
}

export function isOpen({ spec, path }: Group): boolean {
  const open = String(spec.open) === 'true';
  if (!open && spec.reads != null)
    throw new Fault('"reads" is for an open seat, so add "open: true"', [...path, 'reads'], 'key');
  return open;
}

/** Works out what one open seat may name, from the game's side. */
export class OpenSeat {
  /** What the seat must be sent in each round. */
  readonly inputs: Input[] = [];
  private readonly readings = new Map<string, Reading>();
  private readonly shares = new Map<Sum, Resolved>();

  constructor(
    private readonly rows: Rows,
    private readonly context: Omit<CostContext, 'path' | 'sign'>,
  ) {
    const { group, names } = context;
    const { reads, cost, payoff } = group.spec;
    const plain = names.ofKind('parameter').filter(({ over }) => !over);
    for (const { name } of [
      ...group.variables,
      ...group.declared.values(),
      ...(reads ? [] : names.ofKind('aggregate')),
      ...plain,
    ]) {
      this.offer(() => ({ op: 'leaf', kind: 'name', name, offset: 0, end: name.length }) satisfies NameSyntax, name);
    }
    [reads ?? []].flat().forEach((text, k) => {
      const path = [...group.path, 'reads', ...(Array.isArray(reads) ? [k] : [])];
      this.read(names.parse(parseFormula, text, path), text, path);
    });

    // Whatever the stand-in's cost reads of the others is sent anyway. Indexed data is left out: it may hold rivals' rows.
    const standIn = cost ?? payoff;
    if (typeof standIn !== 'string') return;
    const path = [...group.path, cost == null ? 'payoff' : 'cost'];
    for (const leaf of leavesOf(names.syntax(standIn, path))) this.offer(() => leaf, standIn, true);
    for (const word of new Set(standIn.match(DOTTED)))
      this.offer(() => names.parse(parseFormula, word, path), word, true);
  }

  /** `reads` are all that the player reads, which include `inputs`. */
  names(reads: Reads): SeatNames {
    const { rows, context } = this;
    const { group, names } = context;
    const { size } = layoutOf(rows);
    const onSlots = (formula: Resolved): SeatNames['shares'][number]['sum'] =>
      new Template(formula, names, group.path, {
        group,
        indexOf: (leaf) => (leaf.kind === 'own' ? leaf.index : size + reads.inputOf(leaf)),
      }).at(rows.list[0]);
    const sets = new Map([...names.sets.declaredBy(), ...names.sets.declaredBy(group)].map((set) => [set.name, set]));
    return {
      sets: Array.from(sets, ([name, set]) => ({
        name,
        members: names.sets.members(set, names.scope('', set.path, { rows })).list,
      })),
      names: Array.from(this.readings, ([name, { domain, entries }]) => ({
        name,
        ...(domain.names.length > 0 && { keys: entries.map((_, k) => domain.labelsAt(k)) }),
        entries: entries.map(onSlots),
      })),
      shares: Array.from(this.shares, ([sum, term]) => ({ input: reads.inputOf(sum), sum: onSlots(term) })).sort(
        (a, b) => a.input - b.input,
      ),
    };
  }

  /** A name that nobody has asked for is passed over if it has no numbers, as a column of labels has none. */
  private offer(syntaxOf: () => Syntax, text: string, mustVary = false): void {
    try {
      this.read(syntaxOf(), text, this.context.group.path, mustVary);
    } catch (error) {
      if (!(error instanceof Fault || error instanceof InputError)) throw error;
    }
  }

  private read(syntax: Syntax, text: string, path: Path, mustVary = false): void {
    const { rows, readings } = this;
    const { names, takes, aggregates } = this.context;
    const name = seatName(syntax);
    if (name === undefined)
      throw new Fault(`${quoted(text)} is not a name; "reads" lists whole names, such as Q or south.y`, path);
    if (readings.has(name)) return;
    const { domain, entries } = entriesOf(syntax, names.scope(text, path, { rows, isPrivate: true, takes }));
    if (mustVary && !entries.some(readsVariables)) return;
    const wholes = entries.map((entry) => withShares(asOwn(entry, rows), rows, names));
    for (const input of wholes.flatMap(({ whole }) => inputsIn(leavesOf(whole), aggregates, path)))
      this.inputs.push(input);
    for (const { shares } of wholes) for (const [sum, term] of shares) this.shares.set(sum, term);
    readings.set(name, { domain, entries: wholes.map(({ whole }) => whole) });
  }
}
