import { algebraicConnectivity, edgesOf, InputError, type Report } from '@kyfan/game';
import { maxNorm } from '@kyfan/numerics';
import { setPriceMetric } from '../coupling/price-metric';
import type { Context, Method, MethodState } from '../method';
import { Singular, Stop } from '../stopping/stop';
import { errorsOf, meanEstimates } from './agreement';
import { planAt, spanningTree } from './plan';
import { Totals } from './totals';

/** The coordinator looks again after this part of the rounds so far, within these limits. So looks add few rounds. */
const LOOK = { part: 1 / 12, least: 4, most: 64 };
/** All players' estimates together may hold this many numbers. */
const MOST_ESTIMATES = 2e7;
/** Steps this much shorter than the players' own measurements call for would not arrive within any round limit. */
const MOST_DAMPING = 2 ** 10;

interface State extends MethodState {
  exchanges: number;
  disagreement: number;
  scale: Float64Array;
}

/**
 * The coordinator's side of the method without a centre. The players iterate among themselves (see `Peer`), and an
 * iteration here is one look at them: their strategies and mean prices become the point that the driver tests.
 */
export function consensus({ workspace, rounds, settings, graph }: Context): Method<State> {
  const { players } = workspace.game;
  const totals = new Totals(workspace);
  const count = totals.functions.length;
  if (players.length * count > MOST_ESTIMATES) {
    throw new InputError(
      `under the method consensus each of ${players.length} players would keep ${count} estimates, ` +
        `and the limit is ${MOST_ESTIMATES} in all. Use the default method`,
    );
  }
  const connectivity = algebraicConnectivity(graph!);
  // The players make no move until they have added up their first step sizes.
  const setUp = 2 * spanningTree(graph!).depth;
  const links = edgesOf(graph!).length;

  function refuseFailure({ strategies, estimates, damping, singular }: Report): void {
    const advice = 'The method consensus needs a strongly monotone game: see `kyfan check`, or use the default method.';
    if (!(maxNorm(strategies) + maxNorm(estimates) < Infinity))
      throw new Stop('diverged', `The players' estimates overflowed. ${advice}`);
    if (singular.includes(1)) throw new Singular(players[singular.indexOf(1)].name);
    if (damping[0] > MOST_DAMPING)
      throw new Stop('stalled', `The strategies swing without settling, however short the steps. ${advice}`);
  }

  return {
    gradientsOnly: true,
    start({ point, scalings: { curvature, coupling } }) {
      // These serve the stopping test alone.
      const rho = workspace.newPoint();
      rho.set(curvature.map((bend, j) => Math.abs(bend) + coupling[j] || 1));
      setPriceMetric(workspace, point, 1, rho);
      const length = workspace.profile(point).map((value) => Math.abs(value) || 1);
      return { rho, length, exchanges: 0, disagreement: 0, scale: new Float64Array(count) };
    },

    async advance(state, { point }) {
      const gap = Math.min(LOOK.most, Math.max(LOOK.least, Math.ceil(LOOK.part * state.exchanges)));
      const wanted = state.exchanges ? gap : setUp + gap;
      const { report, taken } = await rounds.watch(wanted, () =>
        planAt(workspace, totals, graph!, connectivity, point),
      );
      refuseFailure(report);

      const next = workspace.newPoint();
      const targets = meanEstimates(report);
      next.set(report.strategies);
      next.set(targets.subarray(totals.read.length), workspace.dimension);
      // A price that has reached 0 at one player is on its way there at all, and a slack constraint should show none.
      report.estimates.forEach((estimate, at) => {
        const k = (at % count) - totals.read.length;
        if (k >= 0 && estimate === 0) next[workspace.dimension + k] = 0;
      });
      totals.read.forEach((_, k) => (targets[k] = totals.functions[k].value(next)));
      const errors = errorsOf(report, targets, state.scale);
      const [exchanges, disagreement] = [state.exchanges + taken, maxNorm(errors)];
      Object.assign(state, { exchanges, disagreement });
      const agreement = { exchanges, disagreement, errors, estimates: report.estimates, targets };
      return { next, move: 'step', stepped: false, rho: report.damping[0], tau: 0, agreement };
    },

    figures: ({ exchanges, disagreement }) => ({ graph: settings.graph, links, connectivity, exchanges, disagreement }),
  };
}
