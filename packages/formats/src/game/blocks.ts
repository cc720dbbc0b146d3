import type { DenseBlock } from '@kyfan/game';
import { namedEntries } from '../document/entries';
import { Fault, type Path } from '../document/fault';
import { quoted } from '../text/excerpt';
import { literalNumber } from './literal';
import type { Names } from './names/names';
import { type Group, layoutOf } from './players/group';
import type { MatrixSpec, Quantity } from './spec';

/** A matrix that multiplies the strategy which begins at `offset` in the profile. */
interface Block {
  offset: number;
  matrix: DenseBlock;
}

/** In player order. A cost's blocks have a row for each of its `group`'s coordinates; a constraint's agree with the first. */
export function readBlocks(
  specs: Record<string, MatrixSpec> | undefined,
  base: Path,
  names: Names,
  group?: Group,
): Block[] {
  let rows = group?.layouts[0].size;
  const blocks = [...namedEntries(specs, base)].map(([name, { value, path }]): Block => {
    const player = names.roster.player(name);
    if (!player) throw new Fault(names.roster.unknownPlayer(name), path, 'key');
    const matrix = Array.isArray(value) ? inlineMatrix(value, path, names, group) : names.files.matrix(value, path);
    names.budget.numbers.spend(matrix.entries.length, path);
    rows ??= matrix.rows;
    if (matrix.rows !== rows || matrix.columns !== layoutOf(player).size) {
      const why = `${group ? 'a row for each own variable' : 'the rows of the first block'} and a column for each of ${quoted(name)}`;
      const sizes = `is ${matrix.rows}×${matrix.columns}, and must be ${rows}×${layoutOf(player).size}`;
      throw new Fault(`the block for ${quoted(name)} ${sizes}: ${why}`, path);
    }
    return { offset: player.group.offsets[player.list[0]], matrix };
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
    const formula = names.quantity(
      names.syntax(entry, at),
      names.scope(entry, at, { rows: group?.all, isPrivate: group !== undefined }),
    );
    if (formula.op !== 'constant')
      throw new Fault("a block is the same for all of a table's rows, so it cannot read a column", at);
    return formula.value;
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
