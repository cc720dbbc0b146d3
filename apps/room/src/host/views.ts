import { constraintName, smoothFunction, type PublicGame, type Result } from '@kyfan/game';
import { binOf } from '@kyfan/protocol';
import type { SeatView, State, Summary } from '../messages';
import type { Holder } from './holder';
import type { Solution } from './solver';

/** The most prices, aggregates and entries of a strategy that a screen is sent. */
const MOST = { figures: 4, entries: 48 };

/** What the screens show of one solution. */
export class Views {
  readonly summary: Summary;
  /** The extended profile, and what the prices add to each marginal cost before Rosen's weights. */
  private readonly point?: { profile: Float64Array; tilt: Float64Array };

  constructor(readonly solution: Solution) {
    const { result, holders, revision } = solution;
    const game = revision.game.public;
    // A solve that was cut short before its first point has no players.
    if (!result?.players.length) {
      const empty = game.players.filter((_, k) => !revision.game.costs[k] && !holders.some(({ seat }) => seat === k));
      const message = `These seats have no stand-in, and must be taken first: ${empty.map(({ name }) => name).join(', ')}.`;
      this.summary = {
        status: result?.status ?? 'waiting',
        message: result?.message ?? message,
        prices: [],
        aggregates: [],
      };
      return;
    }
    const profile = profileOf(game, result);
    const tilt = new Float64Array(game.dimension);
    const prices = game.shared.map((constraint) => {
      const { name, row, g } = constraint;
      const [all, smooth] = [result.prices[name], smoothFunction(g)];
      const price = Array.isArray(all) ? all[row ?? 0] : all;
      smooth.gradient(profile).forEach((slope, k) => (tilt[smooth.index[k]] += price * slope));
      const use = g.constant < 0 ? 1 - smooth.value(profile) / g.constant : undefined;
      return { label: constraintName(game, constraint), price, use };
    });
    const aggregates = Object.entries(result.aggregates ?? {})
      .flatMap(([label, value]) => (typeof value === 'number' ? { label, value } : []))
      .slice(0, MOST.figures);
    this.point = { profile, tilt };
    this.summary = { status: result.status, message: result.message, prices: dearest(prices), aggregates };
  }

  ofPhone({ seat, presence, trouble }: Holder): State {
    const { number, routes, game } = this.solution.revision;
    const { point } = this;
    const { weight } = game.public.players[seat];
    return {
      ...this.summary,
      revision: number,
      presence,
      trouble,
      profile: point && binOf(Float64Array.from(routes[seat].view, (position) => point.profile[position])),
      tilt: point && binOf(Float64Array.from(routes[seat].own, (position) => point.tilt[position] / weight)),
    };
  }

  /** It leaves out the payoff, which would tell the whole room about a private cost. */
  ofSeat(seat: number, holder: Holder | undefined, isProgram: boolean): SeatView {
    const { name, offset, lower } = this.solution.revision.game.public.players[seat];
    const presence = holder?.presence ?? 'free';
    return {
      player: name,
      presence,
      name: holder?.name ?? '',
      trouble: presence === 'benched' ? holder!.trouble : undefined,
      isProgram,
      strategy: Array.from(this.point?.profile.subarray(offset, offset + Math.min(lower.length, MOST.entries)) ?? []),
    };
  }
}

/** Of many prices, those that bite the most. */
function dearest(prices: Summary['prices']): Summary['prices'] {
  if (prices.length <= MOST.figures) return prices;
  return prices
    .filter(({ price }) => price !== 0)
    .sort((a, b) => Math.abs(b.price) - Math.abs(a.price))
    .slice(0, MOST.figures);
}

function profileOf({ players, aggregates }: PublicGame, result: Result): Float64Array {
  const x = Float64Array.from(
    players.flatMap(({ variables }, k) => variables.flatMap(({ name }) => result.players[k].strategy[name])),
  );
  return Float64Array.from([...x, ...aggregates.map(({ sum }) => smoothFunction(sum).value(x))]);
}
