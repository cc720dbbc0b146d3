import { parseFormula, toFormula } from '@kyfan/formula';
import { type FunctionCost, InputError, type PublicPlayer } from '@kyfan/game';
import { quoted } from '../excerpt';
import { Fault, inFormula, type Path, reportingFaults } from '../document/fault';
import { type Aggregates, compileForRows } from './formula-cost';
import { type Group, offsetOf } from './group';
import type { Names } from './names';
import { Point } from './point';
import { inProfile, readsVariables, type Resolved, valueInRow } from './resolved';
import type { FunctionCostSpec } from './spec';

/** What a name gives a function: a number, or the entries of a vector. */
interface Reading {
  entries: Resolved[];
  vector: boolean;
}

/** Adapts a cost that reads names to one that reads slots, times `sign`. Sets what the group's `players` read. */
export function functionCosts(
  spec: FunctionCostSpec,
  sign: number,
  path: Path,
  group: Group,
  players: PublicPlayer[],
  names: Names,
  aggregates: Aggregates,
): FunctionCost[] {
  const declared = new Map([...group.variables.keys()].map((name) => [name, reading(name, path, group, names)]));
  if (spec.gradient && !spec.reads) throw new Fault('a cost with a gradient must list what it "reads"', path);
  spec.reads?.forEach((name, k) => declared.set(name, reading(name, [...path, 'reads', k], group, names)));
  const entries = [...declared.values()].flatMap((read) => read.entries);
  const compiledFor = compileForRows(entries, group, path, names, aggregates);
  const last = names.roster.groups.at(-1)!;
  const others = offsetOf(last, last.names.length) - group.size;
  if (!spec.reads) names.budget.spend('numbers', players.length * others, path);

  // A name that was not declared is looked up when the function first asks for it.
  const found = new Map<string, Reading>();
  const lookUp = (name: string): Reading => {
    if (!found.has(name))
      found.set(
        name,
        reportingFaults(() => reading(name, path, group, names)),
      );
    return found.get(name)!;
  };

  return players.map((player, row) => {
    const compiled = compiledFor(row);
    player.reads = spec.reads
      ? compiled.reads
      : Array.from({ length: others }, (_, k) => (k < player.offset ? k : k + group.size));
    const point = new Point(compiled, row);
    const fault = (reason: string): InputError => new InputError(`the cost of ${quoted(player.name)} ${reason}`);

    const getters = new Map<string, { vector: boolean; entries: (() => number)[] }>();
    const first = new Map<string, number>();
    let count = 0;
    for (const [name, { vector, entries }] of declared) {
      const at = count;
      first.set(name, at);
      getters.set(name, { vector, entries: entries.map((_, k) => () => point.value(compiled.formulas[at + k])) });
      count += entries.length;
    }
    const undeclared = (name: string, entry: Resolved): (() => number) => {
      if (!readsVariables(entry)) return () => valueInRow(entry, row);
      const whole = inProfile(names.sums.expanded(entry, path), group, row);
      const formula = toFormula(whole, group.size + player.reads.length, (leaf) => {
        const own = (leaf as { index: number }).index - player.offset;
        if (own >= 0 && own < group.size) return own;
        if (spec.reads) throw fault(`uses ${quoted(name)}, which is not in its "reads"`);
        return own + player.offset + (own < 0 ? group.size : 0);
      });
      return () => point.value(formula);
    };
    const view = <T>(vectors: boolean): Record<string, T> =>
      new Proxy(
        {},
        {
          get(_, name) {
            if (typeof name !== 'string') return undefined;
            if (!getters.has(name)) {
              const { vector, entries } = lookUp(name);
              getters.set(name, { vector, entries: entries.map((entry) => undeclared(name, entry)) });
            }
            const { vector, entries } = getters.get(name)!;
            if (vectors) return entries.map((entry) => entry());
            if (vector) throw fault(`uses the vector ${quoted(name)} as a number; vectors are in the second argument`);
            return entries[0]();
          },
        },
      );
    const [numbers, vectors] = [view<number>(false), view<number[]>(true)];

    const cost: FunctionCost = {
      kind: 'function',
      value(own, inputs) {
        point.moveTo(own, inputs);
        const value = spec.value(numbers, vectors);
        if (typeof value !== 'number') throw fault(`must return a number, not ${typeof value}`);
        return sign * value;
      },
    };
    if (compiled.shares.length > 0) cost.shares = (own, out) => point.shares(own, out);
    if (!spec.gradient) return cost;
    cost.gradient = (own, inputs, out) => {
      point.moveTo(own, inputs);
      const partials = spec.gradient!(numbers, vectors);
      out.fill(0, 0, own.length + inputs.length);
      for (const [name, { entries }] of declared) {
        const partial = partials && Object.hasOwn(partials, name) ? [partials[name]].flat() : [];
        if (partial.length !== entries.length || partial.some((entry) => typeof entry !== 'number')) {
          if (!entries.some(readsVariables)) continue;
          throw fault(
            `has a gradient without ${entries.length > 1 ? `${entries.length} numbers` : 'a number'} for ${quoted(name)}`,
          );
        }
        partial.forEach((slope, k) => point.addGradient(compiled.formulas[first.get(name)! + k], sign * slope, out));
      }
    };
    return cost;
  });
}

function reading(text: string, path: Path, group: Group, names: Names): Reading {
  const scope = { group, private: true };
  return inFormula(path, () => {
    const syntax = parseFormula(group.has(text) ? `\`${text}\`` : text, names.roster.ownerAt);
    const name = syntax.op === 'leaf' && syntax.kind === 'name' && syntax.entry === undefined ? syntax : undefined;
    const variable = name && names.holderOf(name, scope)?.group.variables.get(name.name)?.variable;
    if (!name || !variable?.vector) return { vector: false, entries: [names.resolve(syntax, path, scope)] };
    return {
      vector: true,
      entries: Array.from({ length: variable.size }, (_, k) => names.resolve({ ...name, entry: k + 1 }, path, scope)),
    };
  });
}
