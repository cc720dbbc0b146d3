import { degreeIn } from '@kyfan/formula';
import { isNonconvex, type PublicGame, type PublicPlayer, sampleBetween, smoothFunction } from '@kyfan/game';
import { seededRandom } from '@kyfan/numerics';
import { Fault } from '../../document/fault';
import { type Box, CONVEX_HINT } from './checks';
import type { Unchecked } from './generalized';

/** How far the sampled profiles reach where a variable has no bound. */
const REACHES = [0.1, 1, 3, 10, 100, 1000];
const ROWS_TRIED = 20;

/** Refuses a constraint that reads rivals if, with them held at a sampled profile, it is not convex in the player's variables. */
export function checkOwnConvexity(unchecked: Unchecked[], game: Pick<PublicGame, 'players' | 'aggregates'>): void {
  let profiles: Float64Array[] | undefined;
  for (const { player, constraint, checks, subject } of unchecked) {
    const { equality, g } = constraint;
    const curved = g.terms.filter(
      ({ formula, variables }) => degreeIn(formula, (slot) => variables[slot] < player.lower.length) > 1,
    );
    if (curved.length === 0) continue;
    if (equality)
      throw new Fault(`${subject()} is an equality that is nonlinear in its own variables; use <= or >=`, checks.path);
    if (!checks.isWorthTrying(g, player, ROWS_TRIED)) continue;
    for (const profile of (profiles ??= sampledProfiles(game))) {
      const { lower, upper } = boxAt(player, profile);
      if (!isNonconvex({ ...g, terms: curved }, lower, upper)) continue;
      throw new Fault(
        `${subject()} is not convex in its own variables, within the players' bounds; ${CONVEX_HINT}`,
        checks.path,
      );
    }
  }
}

/** Each is extended by its aggregates. */
function sampledProfiles({ players, aggregates }: Pick<PublicGame, 'players' | 'aggregates'>): Float64Array[] {
  const random = seededRandom(1);
  const sums = aggregates.map(({ sum }) => smoothFunction(sum));
  return REACHES.map((reach) => {
    const x = Float64Array.from(
      players.flatMap(({ lower, upper }) => lower.map((low, j) => sampleBetween(low, upper[j], 0, reach, random))),
    );
    return Float64Array.from([...x, ...sums.map((sum) => sum.value(x))]);
  });
}

/** The player's own bounds, followed by its inputs held fixed. */
function boxAt({ offset, lower, upper, reads, generalized }: PublicPlayer, profile: Float64Array): Box {
  const inputs = reads.map((position) => profile[position]);
  for (const { input, sum } of generalized!.shares)
    inputs[input] -= smoothFunction(sum).value(profile.subarray(offset));
  return { lower: lower.concat(inputs), upper: upper.concat(inputs) };
}
