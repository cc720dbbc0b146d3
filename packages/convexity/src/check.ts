import { counted, InputError, type Game, type PlayerResult, type PublicGame } from '@kyfan/game';
import { AtPoint } from './at-point';
import { coreOf } from './core';
import { Costs } from './costs';
import { Jacobian } from './jacobian';
import { findingOf, profileOf } from './names';
import { OwnCosts } from './own-costs';
import { Region } from './region';
import { Sampling } from './sampling';
import type { Property, Trial } from './trial';
import type { Classification, Verdict } from './verdict';

export interface CheckOptions {
  /** A profile, such as a result, at which the second-order approximation is judged too. */
  at?: { players: Pick<PlayerResult, 'name' | 'strategy' | 'indices'>[] };
}

type Trials = Record<Property, Trial>;

/** A large game gets fewer sampled profiles than this. */
const FEW = 10;

const WITHIN_ROUNDING: Trial = {
  holds: true,
  proved: false,
  reason: 'its negative curvature is too slight for the slopes to show, and may be rounding',
};

/** The properties of the linear-quadratic game that has these costs' second derivatives at x, if they are finite. */
function quadraticTrials(costs: Costs, x: Float64Array, region: Region, own: OwnCosts): Trials | undefined {
  const jacobian = new Jacobian(costs, x);
  if (!jacobian.finite) return undefined;
  const at = new AtPoint(jacobian, x, region, costs.tolerance);
  own.inspectHessians(x);
  // A quadratic's second derivatives are its coefficients. Any others carry rounding, so a segment must confirm them.
  const slopes = costs.costs.some(({ degree }) => degree > 2) ? new Sampling(costs, region, own) : undefined;
  const stands = (property: Property, trial: Trial): boolean =>
    trial.holds || !slopes || slopes.confirms(property, trial);
  const decide = (property: Property): Trial => {
    const trial = at.decide(property, costs.players);
    return stands(property, trial) ? trial : WITHIN_ROUNDING;
  };
  const convex = own.failure && stands('convex', own.failure) ? own.failure : decide('convex');
  const implied = { holds: true, proved: true, reason: 'every convex game is' };
  return { convex, monotone: convex.holds && convex.proved ? implied : decide('monotone') };
}

/** Proves what the game's linear-quadratic core allows, and samples the rest. */
function gameTrials(game: Game, region: Region): [Trials, OwnCosts] {
  const core = coreOf(game);
  const coreCosts = core && new Costs(core.game);
  const coreOwn = coreCosts && new OwnCosts(coreCosts);
  const ofCore = coreOwn && quadraticTrials(coreCosts, region.center, region, coreOwn);
  if (ofCore && core?.exact) return [ofCore, coreOwn];

  const settled = (property: Property): Trial | undefined => {
    const trial = ofCore?.[property];
    const reason = `${trial?.reason}, and the costs' other terms only add convexity`;
    return trial?.holds && trial.proved ? { ...trial, reason } : undefined;
  };
  const costs = new Costs(game);
  const own = new OwnCosts(costs);
  const proof = settled('convex');
  if (proof) return [{ convex: proof, monotone: ofCore!.monotone }, own];
  const sampling = new Sampling(costs, region, own);
  sampling.run(settled('monotone') ? ['convex'] : ['monotone', 'convex']);
  const { tried, failures } = sampling;
  if (tried === 0) throw new InputError('some cost is undefined at every feasible profile that was tried');
  const seen: Trial = {
    holds: true,
    proved: false,
    reason: `no failure was found around ${counted(tried, 'random profile')}${tried < FEW ? ', which is weak evidence' : ''}`,
  };
  // A shared equality may forbid a player to move alone.
  const alone = game.public.shared.some(({ equality }) => equality) ? undefined : own.failure;
  const monotone = settled('monotone') ?? alone ?? failures.monotone ?? seen;
  const convex =
    own.failure ?? failures.convex ?? (monotone.holds ? seen : { ...monotone, reason: 'it is not even monotone' });
  return [{ convex, monotone }, own];
}

function classify(game: PublicGame, { convex, monotone }: Trials): Classification {
  const isGeneralized = game.players.some(({ generalized }) => generalized);
  return {
    class: isGeneralized ? 'generalized' : convex.holds ? 'convex' : monotone.holds ? 'monotone' : 'neither',
    evidence: isGeneralized || (convex.holds ? convex : monotone).proved ? 'proved' : 'sampled',
    convex: findingOf(game, convex),
    monotone: findingOf(game, monotone),
  };
}

/** Classifies a game over its feasible set, which must not be empty, with Rosen's weights on the costs. */
export function checkGame(game: Game, { at }: CheckOptions = {}): Verdict {
  const { name, players, dimension, shared } = game.public;
  const point = at && profileOf(game.public, at.players);
  const region = new Region(game.public);
  const [trials, own] = gameTrials(game, region);
  const generalizedPlayers = players.filter(({ generalized }) => generalized).map(({ name }) => name);
  const takingPlayers = players.filter(({ taken }) => taken?.length).map(({ name }) => name);
  const verdict: Verdict = {
    format: 1,
    game: name,
    players: players.length,
    variables: dimension,
    sharedConstraints: shared.length,
    ...classify(game.public, trials),
    nonconvexPlayers: players.filter((_, i) => own.nonconvex.has(i)).map((player) => player.name),
    ...(generalizedPlayers.length > 0 && { generalizedPlayers }),
    ...(takingPlayers.length > 0 && { takingPlayers }),
  };
  if (!point) return verdict;
  const costs = new Costs(game);
  const approximation = quadraticTrials(costs, point, region, new OwnCosts(costs));
  if (!approximation) throw new InputError('some cost has no finite second derivatives at the point to check at');
  return { ...verdict, approximation: classify(game.public, approximation) };
}
