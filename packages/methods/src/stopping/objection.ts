import { coordinateName, listed, Runaway, UNANSWERED } from '@kyfan/game';
import type { Certificate } from './certificate';
import type { Excess } from './regret';
import type { Workspace } from '../workspace';

/** The most variables named in a strategy. */
const NAMED = 3;

const short = (value: number): number => Number(value.toPrecision(6));

/** The coordinates that a player's response moves most, as in "p.x = 2", unless it gave no response. */
function responseOf(
  { game }: Workspace,
  x: Float64Array,
  certificate: Certificate,
  player: number,
): string | undefined {
  if (certificate.relativeGain[player] === UNANSWERED) return undefined;
  const { offset, lower } = game.players[player];
  const move = (j: number): number => Math.abs(certificate.response[j] - x[j]) / Math.max(1, Math.abs(x[j]));
  const all = lower.map((_, j) => offset + j).sort((a, b) => move(b) - move(a));
  const moved = all.filter((j) => move(j) >= 1e-6 * move(all[0]));
  const named = moved.slice(0, NAMED).sort((a, b) => a - b);
  const values = named.map((j) => `${coordinateName(game, j)} = ${short(certificate.response[j])}`);
  return values.join(', ') + (moved.length > NAMED ? ', …' : '');
}

/** Why a player has no best response at x, if it has none. */
export function missingResponse(
  workspace: Workspace,
  x: Float64Array,
  certificate: Certificate,
  player: number,
): string | undefined {
  const cost = `The cost of ${workspace.game.players[player].name}`;
  const at = responseOf(workspace, x, certificate, player);
  switch (certificate.runaway[player]) {
    case Runaway.pole:
      return `${cost} has a pole at ${at}, where it falls without limit, so it has no best response. Add bounds that keep clear of the pole.`;
    case Runaway.undefined:
      return `${cost} keeps falling towards ${at}, where it is undefined, so it has no best response. Add bounds that keep clear of that point.`;
    case Runaway.infinity:
      return `${cost} keeps falling as its strategy grows, so it has no best response. Bound its variables.`;
  }
}

/** Why a point whose residual is small is no equilibrium. */
export function objectionTo(
  workspace: Workspace,
  x: Float64Array,
  certificate: Certificate,
  { player, grown }: Excess,
  isAtRounding: boolean,
): string {
  const { name } = workspace.game.players[player];
  const gain = certificate.gain[player];
  if (Number.isNaN(gain)) {
    return (
      `The first-order conditions hold only at a point where the cost of ${name} is undefined, as 0·∞ is. ` +
      'Add bounds that keep the variables where it is defined, or give them a start there.'
    );
  }
  const missing = missingResponse(workspace, x, certificate, player);
  if (missing) return missing;
  if (grown !== undefined) {
    return (
      `The first-order conditions hold only because ${coordinateName(workspace.game, grown)} has grown to ${short(x[grown])}, ` +
      'beside which any error looks small. There may be no equilibrium. If there is one of that size, give the variable a `start` near it.'
    );
  }
  const response = responseOf(workspace, x, certificate, player);
  return (
    `The first-order conditions hold, but ${name} can still gain ${Number(gain.toPrecision(3))} by deviating alone` +
    `${response ? ` to ${response}` : ''}. ` +
    (isAtRounding
      ? 'Rounding may allow no more: try a larger --tol.'
      : 'Run `kyfan check` to see whether its cost is convex in its own variables; there may be no equilibrium.')
  );
}

export function localEquilibrium({ game }: Workspace, players: number[]): string {
  const names = listed(players.map((i) => game.players[i].name));
  return (
    'This is a local equilibrium: no player gains by a small change, and a search found no better response. ' +
    `One may still exist for ${names}, whose cost could not be shown to be convex. Tighter bounds may allow a proof.`
  );
}
