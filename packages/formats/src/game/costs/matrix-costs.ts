import type { MatrixCost } from '@kyfan/game';
import { Fault } from '../../document/fault';
import { readBlocks } from '../blocks';
import { who } from '../players/group';
import { vectorOf } from '../players/public-players';
import type { MatrixCostSpec } from '../spec';
import type { CostClass, CostContext } from './compile';
import { type Input, inputAt, Reads } from './reads';

/** The group's costs in matrix form. */
export function matrixCosts(
  spec: MatrixCostSpec,
  { group, path, sign, names, aggregates, generalized }: CostContext,
): CostClass[] {
  const { size } = group.layouts[0];
  if (group.layouts.some((layout) => layout.size !== size)) {
    throw new Fault("the matrix form needs the same number of variables in each of a table's rows", path);
  }
  const blocks = readBlocks(spec.blocks, [...path, 'blocks'], names, group);
  for (const { matrix } of blocks) if (sign < 0) matrix.entries = matrix.entries.map((entry) => 0 - entry);
  const linearOf = vectorOf(spec.linear ?? 0, size, [...path, 'linear'], names, { rows: group.all, isPrivate: true });
  names.budget.numbers.spend(
    group.names.length * blocks.reduce((total, { matrix }) => total + matrix.columns, 0),
    path,
  );
  return group.names.map((_, row) => {
    const linear = Array.from({ length: size }, (_, k) => sign * linearOf(k, row) + 0);
    if (!linear.every(Number.isFinite))
      throw new Fault(`"linear" must be finite for ${who(group, row)}`, [...path, 'linear']);
    const own = blocks.find(({ offset }) => offset === group.offsets[row]);
    const others = blocks.filter((block) => block !== own);
    const inputs: Input[] = [...generalized.of(row).inputs];
    for (const { offset, matrix } of others) for (let k = 0; k < matrix.columns; k++) inputs.push(inputAt(offset + k));
    const reads = new Reads(inputs, aggregates);
    const cost: MatrixCost = {
      kind: 'matrix',
      linear,
      blocks: others.map(({ offset, matrix }) => ({ input: reads.inputOf(inputAt(offset)), matrix })),
      ...(own && { own: own.matrix }),
    };
    return { rows: group.single(row), reads, costOf: () => cost };
  });
}
