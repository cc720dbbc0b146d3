import { Evidence } from '@kyfan/game';
import type { Arena } from './arena';
import type { Rounds } from './rounds';

/** What one more round shows about a point, whatever method found it. */
export interface Certificate {
  /** For each player, in its own units. NaN where its cost is undefined. */
  cost: Float64Array;
  /** What it gains by its best response, if it pays for the shared constraints at their prices. */
  gain: Float64Array;
  /** `gain` plus the worth of the slack in the constraints that it is part of: by weak duality, a bound on its regret. */
  regret: Float64Array;
  /** By weak duality too, a bound on sup L(x, y). */
  gap: number;
  evidence: Float64Array;
  runaway: Float64Array;
}

export async function certify(
  arena: Arena,
  rounds: Rounds,
  point: Float64Array,
  size: Float64Array,
): Promise<Certificate> {
  const tilt = arena.newProfile();
  arena.addPrices(point, point, tilt);
  const answer = await rounds.certify(arena.profile(point), tilt, size);
  const defined = (value: number, i: number): number => (answer.singular[i] ? NaN : value);
  const gain = answer.gain.map(defined);
  const regret = gain.slice();
  const { players } = arena.game;
  let gap = gain.reduce((sum, gain, i) => sum + players[i].weight * gain, 0);
  arena.shared.forEach(({ g }, k) => {
    const worth = Math.max(0, -point[arena.dimension + k] * g.value(point));
    gap += worth;
    for (const i of new Set(Array.from(g.index, (j) => arena.owner[j]))) regret[i] += worth / players[i].weight;
  });
  return {
    cost: answer.cost.map(defined),
    gain,
    regret,
    gap,
    evidence: answer.evidence.slice(),
    runaway: answer.runaway.slice(),
  };
}

/** A player that the certificate does not clear, and why. */
export interface Objection {
  /** Its gain over the gain allowed. */
  excess: number;
  /** More accuracy would not answer it. */
  final: boolean;
  message: string;
}

/** The certificate agrees when no player can gain more than `tol` of its stakes, and each one's gain is a global figure. */
export function objection(
  arena: Arena,
  certificate: Certificate,
  stakes: Float64Array,
  tol: number,
): Objection | undefined {
  const { players } = arena.game;
  const excess = certificate.gain.map((gain, i) => (gain === 0 ? 0 : (players[i].weight * gain) / (tol * stakes[i])));
  const worst = excess.reduce(
    (worst, value, i) => (value <= excess[worst] || Number.isNaN(excess[worst]) ? worst : i),
    0,
  );
  if (!(excess[worst] <= 1)) {
    const gain = certificate.runaway[worst] ? 'without limit' : certificate.gain[worst].toPrecision(3);
    return {
      excess: excess[worst],
      final: !(excess[worst] < 1e-2 / tol),
      message:
        `The first-order conditions hold, but ${players[worst].name} can still gain ${gain} by deviating alone. ` +
        'Run `kyfan check` to see whether its cost is convex in its own variables, and try another start.',
    };
  }
  const local = certificate.evidence.indexOf(Evidence.local);
  if (local < 0) return undefined;
  return {
    excess: 1,
    final: true,
    message:
      `No better response was found, but the cost of ${players[local].name} is not convex in its own variables, so ` +
      'one may exist: this is shown to be a local equilibrium only. Tighter bounds may allow a proof.',
  };
}
