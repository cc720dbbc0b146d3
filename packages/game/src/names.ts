import { indicesByName, labelsAt } from './entries';
import type { Constraint, Index, PublicGame, PublicPlayer, Variable } from './model';

function subscript(indices: Index[] | undefined, entry: number): string {
  return `[${indices ? labelsAt(indicesByName(indices), entry) : entry + 1}]`;
}

/** The variable that holds a player's coordinate j, and which of its entries that is. */
export function variableAt({ variables }: PublicPlayer, j: number): [Variable, number] {
  let k = 0;
  while (j >= variables[k].size) j -= variables[k++].size;
  return [variables[k], j];
}

/** A coordinate of the profile as a game file would write it, such as `north.q[3]`. */
export function coordinateName({ players }: PublicGame, position: number): string {
  const player = players.findLast(({ offset }) => offset <= position)!;
  const [{ name, vector, indices }, entry] = variableAt(player, position - player.offset);
  return `${player.name}.${name}${vector ? subscript(indices, entry) : ''}`;
}

/** A row goes by its labels if `sharedIndices` has them, and else by its position. */
export function constraintName(
  { sharedIndices }: Pick<PublicGame, 'sharedIndices'>,
  { name, row }: Constraint,
): string {
  return row === undefined ? name : name + subscript(sharedIndices?.find((each) => each.name === name)?.indices, row);
}
