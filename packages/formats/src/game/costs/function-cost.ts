import type { FunctionCost } from '@kyfan/game';
import { Fault } from '../../document/fault';
import { quoted } from '../../text/excerpt';
import { readsVariables } from '../names/resolved';
import { forClasses } from '../players/rows';
import type { FunctionCostSpec } from '../spec';
import { compile, type Compiled, type CostClass, type CostContext, slotted, spendSteps } from './compile';
import { NamedValues } from './named-values';
import { addGradient, type Point, valueAt } from './point';
import { inputAt, Reads } from './reads';

/** The group's costs from a function that reads names. */
export function functionCosts(spec: FunctionCostSpec, context: CostContext): CostClass[] {
  const { group, path, takes, names, aggregates, generalized } = context;
  if (spec.gradient && !spec.reads) throw new Fault('a cost with a gradient must list what it "reads"', path);
  if (takes && !spec.reads)
    throw new Fault('the cost of a player that takes aggregates must list what it "reads"', path);
  const dimension = names.roster.groups.at(-1)!.offsets.at(-1)!;
  if (!spec.reads) names.budget.numbers.spend(group.names.length * dimension, path);
  const everything = (row: number): Reads => {
    const inputs = [...generalized.of(row).inputs];
    for (let k = 0; k < dimension; k++)
      if (k < group.offsets[row] || k >= group.offsets[row + 1]) inputs.push(inputAt(k));
    return new Reads(inputs, aggregates);
  };
  return forClasses(group.classes, (rows) => new NamedValues(spec.reads, rows, context)).flatMap(([all, values]) => {
    const entries = [...values.declared.values()].flatMap((reading) => reading.entries);
    return forClasses([all], (rows) => slotted(entries, rows, context)).flatMap(([rows, cost]) => {
      spendSteps(cost, context);
      const compiled = compile(cost);
      const costOf = adapted(spec, context.sign, values, compiled);
      if (spec.reads) return { rows, reads: compiled.reads, costOf };
      return rows.list.map((row) => ({ rows: group.single(row), reads: everything(row), costOf }));
    });
  });
}

/** For each row, the function as one that reads slots, times `sign`. */
function adapted(
  spec: FunctionCostSpec,
  sign: number,
  values: NamedValues,
  compiled: Compiled,
): (row: number) => FunctionCost {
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

  return (row) => {
    const cost: FunctionCost = { kind: 'function', value: (own, inputs) => value({ compiled, row, own, inputs }) };
    if (spec.gradient) cost.gradient = (own, inputs, out) => gradient({ compiled, row, own, inputs }, out);
    if (compiled.shares.length === 0) return cost;
    cost.shares = (own, out) => {
      out.fill(0, 0, compiled.reads.positions.length);
      // A share reads no input, so only the number of inputs matters.
      for (const { input, formula } of compiled.shares)
        out[input] = valueAt(formula, { compiled, row, own, inputs: compiled.reads.positions });
    };
    return cost;
  };
}
