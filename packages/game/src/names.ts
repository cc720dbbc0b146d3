import { indicesByName, labelsAt } from './entries';
import type { Constraint, Index, PublicGame } from './model';

function subscript(indices: Index[] | undefined, entry: number): string {
  return `[${indices ? labelsAt(indicesByName(indices), entry) : entry + 1}]`;
}

/** A coordinate of the profile as a game file would write it, such as `north.q[3]`. */
export function coordinateName({ players }: PublicGame, position: number): string {
  const player = players.findLast(({ offset }) => offset <= position)!;
  let j = position - player.offset;
  const { name, vector, indices } = player.variables.find(({ size }) => j < size || ((j -= size), false))!;
  return `${player.name}.${name}${vector ? subscript(indices, j) : ''}`;
}

export function constraintName({ sharedIndices }: PublicGame, { name, row }: Constraint): string {
  return row === undefined ? name : name + subscript(sharedIndices?.find((each) => each.name === name)?.indices, row);
}
