import type { FunctionCost, PublicPlayer } from '@kyfan/game';
import { Fault, type Path } from '../document/fault';
import { quoted } from '../text/excerpt';
import { type Aggregates, compileForRows } from './formula-cost';
import { type Group, offsetOf } from './group';
import { NamedValues } from './named-values';
import type { Names } from './names';
import { addGradient, type Point, valueAt } from './point';
import { readsVariables } from './resolved';
import type { FunctionCostSpec } from './spec';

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
  if (spec.gradient && !spec.reads) throw new Fault('a cost with a gradient must list what it "reads"', path);
  const values = new NamedValues(spec.reads, path, group, names);
  const entries = [...values.declared.values()].flatMap((reading) => reading.entries);
  const compiledFor = compileForRows(entries, group, path, names, aggregates);
  const last = names.roster.groups.at(-1)!;
  const others = offsetOf(last, last.names.length) - group.size;
  if (!spec.reads) names.budget.spend('numbers', players.length * others, path);

  const value = (point: Point): number => {
    const result = values.call(spec.value, point);
    if (typeof result !== 'number') throw values.fault(`must return a number, not ${typeof result}`);
    return sign * result;
  };

  const gradient = (point: Point, out: Float64Array): void => {
    const partials = values.call(spec.gradient!, point) ?? {};
    out.fill(0, 0, point.own.length + point.inputs.length);
    for (const [name, { entries, first }] of values.declared) {
      const slopes = Object.hasOwn(partials, name) ? [partials[name]].flat() : [];
      if (slopes.length === entries.length && slopes.every((slope) => typeof slope === 'number')) {
        slopes.forEach((slope, k) => addGradient(point.compiled.formulas[first + k], point, sign * slope, out));
      } else if (entries.some(readsVariables)) {
        throw values.fault(
          `has a gradient without ${entries.length > 1 ? `${entries.length} numbers` : 'a number'} for ${quoted(name)}`,
        );
      }
    }
  };

  return players.map((player, row) => {
    const compiled = compiledFor(row);
    player.reads = spec.reads
      ? compiled.reads
      : Array.from({ length: others }, (_, k) => (k < player.offset ? k : k + group.size));
    const cost: FunctionCost = { kind: 'function', value: (own, inputs) => value({ compiled, row, own, inputs }) };
    if (spec.gradient) cost.gradient = (own, inputs, out) => gradient({ compiled, row, own, inputs }, out);
    if (compiled.shares.length === 0) return cost;
    cost.shares = (own, out) => {
      out.fill(0, 0, compiled.reads.length);
      // A share reads no input, so only the number of inputs matters.
      for (const { input, formula } of compiled.shares)
        out[input] = valueAt(formula, { compiled, row, own, inputs: compiled.reads });
    };
    return cost;
  });
}
