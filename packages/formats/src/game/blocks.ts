import type { Constraint, DenseBlock, MatrixCost, PublicPlayer } from '@kyfan/game';
import { namedEntries } from '../document/entries';
import { quoted } from '../text/excerpt';
import { Fault, type Path } from '../document/fault';
import { type Group, offsetOf, who } from './group';
import { literalNumber } from './literal';
import type { Names } from './names';
import { valueInRow } from './resolved';
import type { BlockConstraintSpec, MatrixCostSpec, MatrixSpec, Quantity } from './spec';
import { vectorOf } from './variables';

/** A matrix that multiplies the strategy which begins at `offset` in the profile. */
interface Block {
  offset: number;
  matrix: DenseBlock;
}

/** The group's costs in matrix form, times `sign`. Sets what its `players` read. */
export function matrixCosts(
  spec: MatrixCostSpec,
  sign: number,
  path: Path,
  group: Group,
  players: PublicPlayer[],
  names: Names,
): MatrixCost[] {
  const blocks = readBlocks(spec.blocks, [...path, 'blocks'], names, group);
  for (const { matrix } of blocks) if (sign < 0) matrix.entries = matrix.entries.map((entry) => 0 - entry);
  const linearOf = vectorOf(spec.linear ?? 0, group.size, [...path, 'linear'], names, { group, private: true });
  names.budget.spend('numbers', players.length * blocks.reduce((total, { matrix }) => total + matrix.columns, 0), path);
  return players.map((player, row) => {
    const linear = Array.from({ length: group.size }, (_, k) => sign * linearOf(k, row) + 0);
    if (!linear.every(Number.isFinite))
      throw new Fault(`"linear" must be finite for ${who(group, row)}`, [...path, 'linear']);
    const cost: MatrixCost = { kind: 'matrix', linear, blocks: [] };
    for (const { offset, matrix } of blocks) {
      if (offset === player.offset) cost.own = matrix;
      else {
        cost.blocks.push({ input: player.reads.length, matrix });
        for (let k = 0; k < matrix.columns; k++) player.reads.push(offset + k);
      }
    }
    return cost;
  });
}

/** The rows for `min`, then those for `max`; or those for `equals`. */
export function blockConstraint(name: string, spec: BlockConstraintSpec, path: Path, names: Names): Constraint[] {
  const sides = (['min', 'max', 'equals'] as const).filter((side) => spec[side] != null);
  if (sides.length === 0 || (sides.length > 1 && sides.includes('equals'))) {
    throw new Fault('a block of constraints needs "max", "min" or both, or else "equals"', path);
  }
  const blocks = readBlocks(spec.blocks, [...path, 'blocks'], names);
  if (blocks.length === 0) throw new Fault('"blocks" needs a matrix for at least one player', [...path, 'blocks']);
  const { rows } = blocks[0].matrix;
  return sides.flatMap((side, s) => {
    const limitOf = vectorOf(spec[side]!, rows, [...path, side], names);
    const sign = side === 'min' ? -1 : 1;
    return Array.from({ length: rows }, (_, row): Constraint => {
      const index: number[] = [];
      const coefficient: number[] = [];
      for (const { offset, matrix } of blocks) {
        for (let k = 0; k < matrix.columns; k++) {
          const entry = matrix.entries[row * matrix.columns + k];
          if (entry === 0) continue;
          index.push(offset + k);
          coefficient.push(sign * entry);
        }
      }
      const g = { constant: 0 - sign * limitOf(row, 0), index, coefficient, terms: [] };
      return { name, row: s * rows + row, equality: side === 'equals', g };
    });
  });
}

/** In player order. A cost's blocks have a row for each of its `group`'s coordinates; a constraint's agree with the first. */
function readBlocks(specs: Record<string, MatrixSpec> | undefined, base: Path, names: Names, group?: Group): Block[] {
  let rows = group?.size;
  const blocks = [...namedEntries(specs, base)].map(([name, { value, path }]): Block => {
    const player = names.roster.player(name);
    if (!player) throw new Fault(names.roster.unknownPlayer(name), path, 'key');
    const matrix = Array.isArray(value) ? inlineMatrix(value, path, names, group) : names.files.matrix(value, path);
    names.budget.spend('numbers', matrix.entries.length, path);
    rows ??= matrix.rows;
    if (matrix.rows !== rows || matrix.columns !== player.group.size) {
      const why = `${group ? 'a row for each own variable' : 'the rows of the first block'} and a column for each of ${quoted(name)}`;
      const sizes = `is ${matrix.rows}×${matrix.columns}, and must be ${rows}×${player.group.size}`;
      throw new Fault(`the block for ${quoted(name)} ${sizes}: ${why}`, path);
    }
    return { offset: offsetOf(player.group, player.row), matrix };
  });
  return blocks.sort((a, b) => a.offset - b.offset);
}

function inlineMatrix(rows: Quantity[][], path: Path, names: Names, group?: Group): DenseBlock {
  const columns = rows[0]?.length ?? 0;
  const ragged = rows.findIndex((row) => row.length !== columns);
  if (ragged >= 0) {
    throw new Fault(`row ${ragged + 1} has ${rows[ragged].length} entries, and row 1 has ${columns}`, [
      ...path,
      ragged,
    ]);
  }
  const entries = new Float64Array(rows.length * columns);
  const computed = (entry: Quantity, at: Path): number => {
    const formula = names.quantity(entry, at, { group, private: group !== undefined });
    if (formula.op !== 'constant')
      throw new Fault("a block is the same for all of a table's rows, so it cannot read a column", at);
    return valueInRow(formula, 0);
  };
  rows.forEach((row, i) =>
    row.forEach((entry, j) => {
      const value = literalNumber(entry) ?? computed(entry, [...path, i, j]);
      if (!Number.isFinite(value)) throw new Fault('an entry of a matrix must be finite', [...path, i, j]);
      entries[i * columns + j] = value;
    }),
  );
  return { rows: rows.length, columns, entries };
}
