import type { Constraint } from '@kyfan/game';
import { Fault, type Path } from '../../document/fault';
import { readBlocks } from '../blocks';
import type { Names } from '../names/names';
import { vectorOf } from '../players/public-players';
import type { BlockConstraintSpec } from '../spec';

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
