import {
  cancelsOut,
  degreeIn,
  shapeOf,
  simplify,
  splitQuadratic,
  splitSum,
  stepDegrees,
  type Formula,
} from '@kyfan/formula';
import type { FormulaCost, Game, PublicPlayer } from '@kyfan/game';

/** A cost's summands: those of degree 2 at most, those in the own variables alone, and those that mix own and others'. */
interface Parts {
  quadratic: Formula;
  own: Formula;
  mixed: Formula;
  /** Whether the cost has no other summands than the quadratic ones. */
  plain: boolean;
}

/** Summands in the others' variables alone cancel in the Ky Fan function, and are dropped. */
function partsOf(formula: Formula, size: number, variables: number): Parts {
  const varies = (slot: number): boolean => slot < variables;
  const [quadratic, rest] = splitQuadratic(simplify(formula), varies);
  const without = (sum: Formula, absent: (slot: number) => boolean): [Formula, Formula] => {
    const degree = stepDegrees(sum, absent);
    return splitSum(sum, varies, (step) => degree[step] === 0);
  };
  const [own, involved] = without(rest, (slot) => slot >= size && varies(slot));
  const mixed = without(involved, (slot) => slot < size)[1];
  return { quadratic, own, mixed, plain: degreeIn(own, varies) + degreeIn(mixed, varies) === 0 };
}

/** The linear-quadratic part of a game. */
export interface Core {
  game: Game;
  /** Whether the game's Ky Fan function is the core's, up to linear terms. */
  exact: boolean;
}

/**
 * The game's linear-quadratic part, if all the rest provably adds a convex-concave function to L. That is so for convex
 * own costs (Proposition 4c), and for convex-concave terms that add up to 0 over the players (Proposition 3).
 */
export function coreOf(game: Game): Core | undefined {
  const { players, dimension, aggregates } = game.public;
  const [lower, upper] = (['lower', 'upper'] as const).map((side) => players.flatMap((player) => player[side]));
  const known = new Map<Formula, Parts>();
  const transfers: Parameters<typeof cancelsOut>[0] = [];
  let exact = true;

  const reduced = (cost: FormulaCost, player: PublicPlayer): FormulaCost | undefined => {
    const { reads, offset, weight } = player;
    const size = player.lower.length;
    const count = size + reads.length;
    if (reads.some((position) => aggregates[position - dimension]?.sum.terms.length > 0)) return undefined;
    if (!known.has(cost.formula)) known.set(cost.formula, partsOf(cost.formula, size, count));
    const { quadratic, own, mixed, plain } = known.get(cost.formula)!;
    if (plain) return { ...cost, formula: quadratic };
    exact = false;
    const from = player.lower.concat(
      reads.map((position) => lower[position] ?? -Infinity),
      cost.parameters,
    );
    const to = player.upper.concat(
      reads.map((position) => upper[position] ?? Infinity),
      cost.parameters,
    );
    const isOwn = (slot: number): boolean => slot < size;
    if (!shapeOf(own, from, to, isOwn).convex) return undefined;
    if (degreeIn(mixed, isOwn) > 0) {
      const saddle =
        shapeOf(mixed, from, to, isOwn).convex &&
        shapeOf(mixed, from, to, (slot) => slot >= size && slot < count).concave;
      if (!saddle || reads.some((position) => position >= dimension)) return undefined;
      const variables = player.lower.map((_, j) => offset + j).concat(reads);
      transfers.push({ factor: weight, formula: mixed, variables, parameters: cost.parameters });
    }
    return { ...cost, formula: quadratic };
  };

  const costs = [];
  for (const [i, cost] of game.costs.entries()) {
    const bilinear =
      cost.kind === 'matrix' || (cost.kind === 'table' && cost.shape.filter((count) => count > 1).length <= 2);
    const core = cost.kind === 'formula' ? reduced(cost, players[i]) : bilinear && cost;
    if (!core) return undefined;
    costs.push(core);
  }
  return cancelsOut(transfers) ? { game: { public: game.public, costs }, exact } : undefined;
}
