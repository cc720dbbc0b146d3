import { binary, leavesOf, substitute } from '@kyfan/formula';
import type { PublicPlayer } from '@kyfan/game';
import { firstFrom } from '@kyfan/numerics';
import type { Path } from '../../document/fault';
import type { Names } from '../names/names';
import type { Column, Reference, Resolved, Sum } from '../names/resolved';
import type { Rows } from '../players/rows';
import type { Aggregates } from './aggregates';

/** Twice a position in the extended profile, plus 1 where it is taken as given. Inputs sort as `reads` must. */
export type Input = number;

export function inputAt(position: number): Input {
  return 2 * position;
}

function inputFor(leaf: Exclude<Reference, Column>, aggregates: Aggregates, path: Path): Input {
  if (leaf.kind === 'taken') return inputAt(aggregates.positionOf(leaf.sum, path)) + 1;
  return inputAt(leaf.kind === 'sum' ? aggregates.positionOf(leaf, path) : leaf.index);
}

export function inputsIn(leaves: Reference[], aggregates: Aggregates, path: Path): Input[] {
  const inputs: Input[] = [];
  for (const leaf of leaves)
    if (leaf.kind !== 'own' && leaf.kind !== 'column') inputs.push(inputFor(leaf, aggregates, path));
  return inputs;
}

/** What a player reads besides its own coordinates. */
export class Reads {
  readonly positions: number[] = [];
  private readonly taken: number[] = [];
  private readonly sorted: Int32Array;

  constructor(
    inputs: Input[],
    private readonly aggregates: Aggregates,
  ) {
    const all = new Int32Array(inputs).sort();
    let count = 0;
    for (let k = 0; k < all.length; k++) {
      if (k > 0 && all[k] === all[count - 1]) continue;
      if (all[k] & 1) this.taken.push(count);
      this.positions.push((all[count++] = all[k]) >> 1);
    }
    this.sorted = all.subarray(0, count);
  }

  /** Where a leaf, or an input, stands in `positions`. */
  inputOf(leaf: Exclude<Reference, Column> | Input): number {
    const input = typeof leaf === 'number' ? leaf : inputFor(leaf, this.aggregates, []);
    return firstFrom(this.sorted, input, 0, this.sorted.length - 1);
  }

  assignTo(player: PublicPlayer): void {
    player.reads = this.positions;
    if (this.taken.length > 0) player.taken = this.taken;
  }
}

/** The input for a sum is the others' part of it, so a formula adds the player's own term, its share, back. */
export function withShares(
  formula: Resolved,
  rows: Rows,
  names: Names,
  leaves = leavesOf(formula),
): { whole: Resolved; shares: Map<Sum, Resolved> } {
  const shares = new Map<Sum, Resolved>();
  for (const leaf of leaves) {
    const term = leaf.kind === 'sum' && names.sums.termOf(leaf, rows);
    if (term) shares.set(leaf, term);
  }
  if (shares.size === 0) return { whole: formula, shares };
  const whole = substitute<Reference, Reference>(formula, (leaf) =>
    shares.has(leaf as Sum) ? binary('add', leaf, shares.get(leaf as Sum)!) : leaf,
  );
  return { whole, shares };
}
