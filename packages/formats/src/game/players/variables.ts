import { counted, type Variable } from '@kyfan/game';
import { Fault, type Path } from '../../document/fault';
import { quoted } from '../../text/excerpt';
import type { Declaration } from '../names/declaration';
import type { Names } from '../names/names';
import { Domain, SCALAR } from '../sets/domain';
import { Members } from '../sets/members';
import type { VariableSpec } from '../spec';
import { type Group, type Layout, type Placed, who } from './group';
import { forClasses, type Rows } from './rows';

/** Gives every variable its entries and its place, and returns the length of the profile. */
export function layOut(names: Names): number {
  let dimension = 0;
  for (const group of names.roster.groups) {
    const sized = new Map(
      group.variables.map((declaration) => [declaration, sizedVariable(declaration, group, names)]),
    );
    const classes = forClasses([group.all], (rows) =>
      group.variables.map((variable) => names.definitions.domainOf(variable, rows)),
    );
    for (const [rows, domains] of classes) {
      group.variables.forEach((declaration, k) => {
        const size = declaration.over ? domains[k].size : sized.get(declaration)!.size;
        names.budget.variables.spend(size * rows.list.length, [
          ...declaration.path,
          ...(declaration.over ? [] : ['size']),
        ]);
      });
    }
    group.layouts.length = group.names.length;
    for (const [rows, domains] of classes) {
      const layout = layoutFor(rows, domains, sized);
      for (const row of rows.list) group.layouts[row] = layout;
    }
    group.classes = classes.map(([rows]) => rows);
    group.offsets.push(dimension);
    for (const { size } of group.layouts) group.offsets.push((dimension += size));
  }
  return dimension;
}

function layoutFor(rows: Rows, domains: Domain[], sized: Map<Declaration, Variable>): Layout {
  const { group, list } = rows;
  const variables = new Map<string, Placed>();
  let at = 0;
  group.variables.forEach((declaration, k) => {
    let [variable, domain] = [sized.get(declaration)!, domains[k]];
    if (declaration.over) variable = { ...variable, size: domain.size, vector: true, indices: domain.indices };
    else domain = variable.vector ? new Domain(['entry'], [new Members({ first: 1, size: variable.size })]) : SCALAR;
    if (variable.simplex && variable.size === 0) {
      throw new Fault(
        `the simplex ${quoted(variable.name)} has no entries for ${who(group, list[0])}`,
        declaration.path,
        'key',
      );
    }
    variables.set(variable.name, { variable, domain, at });
    at += variable.size;
  });
  if (at > 0) return { rows, size: at, variables };
  throw new Fault(`${who(group, list[0])} has nothing to choose, since its variables' sets are empty`, [
    ...group.path,
    'variables',
  ]);
}

export function variableSpec({ value }: Declaration): VariableSpec {
  return (value as VariableSpec | null) ?? {};
}

/** A variable as far as its keys describe it, without its indices. */
function sizedVariable(declaration: Declaration, group: Group, names: Names): Variable {
  const { name, path, over } = declaration;
  const value = variableSpec(declaration);
  const simplex = String(value.simplex ?? false).toLowerCase();
  if (!/^(true|false|yes|no)$/.test(simplex)) throw new Fault('"simplex" must be true or false', [...path, 'simplex']);
  const variable: Variable = { name, size: 1, vector: false, simplex: simplex === 'true' || simplex === 'yes' };
  if (over) {
    const key = (['size', 'labels'] as const).find((key) => value[key] != null);
    if (key) throw new Fault(`the indices of ${quoted(name)} already give its ${key}`, [...path, key], 'key');
    return variable;
  }
  const size = value.size ?? [value.labels, value.min, value.max, value.start].find(Array.isArray)?.length;
  if (size === undefined && variable.simplex) throw new Fault('a simplex needs a size', path);
  if (size === undefined) return variable;
  const at = [...path, 'size'];
  const formula = names.quantity(names.syntax(size, at), names.scope(size, at, { rows: group.all }));
  if (formula.op !== 'constant' || !Number.isInteger(formula.value) || formula.value < 1) {
    const same =
      formula.op === 'constant' ? '' : `, the same for each row; or write the key as ${name}[k in 1..${size}]`;
    throw new Fault(`the size of ${quoted(name)} must be a whole number from 1 up${same}`, at);
  }
  variable.size = formula.value;
  variable.vector = true;
  if (!value.labels) return variable;
  if (value.labels.length !== variable.size) throw wrongLength(value.labels.length, variable.size, [...path, 'labels']);
  return { ...variable, labels: value.labels.map(String) };
}

export function wrongLength(length: number, size: number, path: Path): Fault {
  return new Fault(`this list needs ${counted(size, 'entry', 'entries')}, and has ${length}`, path);
}
