import { UNANSWERED } from '@kyfan/game';
import type { Workspace } from '../workspace';
import type { CertificateScales, Rounds } from '../rounds/rounds';
import type { Slices } from './slices';

/** What one more round shows about a point, whatever method found it. */
export interface Certificate {
  /** For each player, in its own units. NaN where its cost is undefined. */
  cost: Float64Array;
  /** What it gains by its best response, if it pays for the shared constraints at their prices. */
  gain: Float64Array;
  /** `gain` plus the worth of the slack in the constraints that it is part of: by weak duality, a bound on its regret. */
  regret: Float64Array;
  /** By weak duality too, a bound on sup L(x, y). NaN if deviations were confined to slices, which leave out joint moves. */
  gap: number;
  evidence: Float64Array;
  runaway: Float64Array;
  /** As in a `CertifyAnswer`. */
  relativeGain: Float64Array;
  response: Float64Array;
}

export async function certify(
  workspace: Workspace,
  rounds: Rounds,
  point: Float64Array,
  scales: CertificateScales,
  slices?: Slices,
): Promise<Certificate> {
  const tilt = workspace.newProfile();
  workspace.addPrices(point, point, tilt);
  const answer = await rounds.certify(workspace.profile(point), tilt, scales, slices);
  const defined = (value: number, i: number): number => (answer.singular[i] ? NaN : value);
  const gain = answer.gain.map(defined);
  const regret = gain.slice();
  const { players } = workspace.game;
  let gap = gain.reduce((sum, gain, i) => sum + players[i].weight * gain, 0);
  workspace.shared.forEach(({ g }, k) => {
    const worth = Math.max(0, -point[workspace.dimension + k] * g.value(point));
    if (worth === 0) return;
    gap += worth;
    for (const i of new Set(Array.from(g.index, (j) => workspace.owner[j]))) regret[i] += worth / players[i].weight;
  });
  return {
    cost: answer.cost.map(defined),
    gain,
    regret,
    gap: slices ? NaN : gap,
    evidence: answer.evidence.slice(),
    runaway: answer.runaway.slice(),
    relativeGain: answer.relativeGain?.slice() ?? gain.map(() => UNANSWERED),
    response: answer.response?.slice() ?? workspace.newProfile(),
  };
}

/** Away from an equilibrium, a best response at infinity leaves no finite bound to report. */
export function unbounded(certificate: Certificate): Certificate {
  const { regret, runaway, gap } = certificate;
  return {
    ...certificate,
    regret: regret.map((regret, i) => (runaway[i] ? Infinity : regret)),
    gap: runaway.some(Boolean) ? Infinity : gap,
  };
}
