import { constraintName, coordinateName, listed, Runaway } from '@kyfan/game';
import type { Certificate } from './certificate';
import { missingResponse } from './objection';
import type { Candidate } from '../state';
import type { Workspace } from '../workspace';

/** The most that are named of each kind. */
const NAMED = 3;

/** An entry of a point, which is a coordinate or a shared constraint, and its part of the residual. */
export interface Distance {
  entry: number;
  residual: number;
}

/** The largest few of `values` from `from` to `to` that are above `floor`, largest first. */
export function largest(values: Float64Array, from: number, to: number, floor: number): Distance[] {
  const found: Distance[] = [];
  for (let entry = from; entry < to; entry++) {
    if (!(values[entry] > floor)) continue;
    found.push({ entry, residual: values[entry] });
    found.sort((a, b) => b.residual - a.residual).splice(NAMED);
    if (found.length === NAMED) floor = found[NAMED - 1].residual;
  }
  return found;
}

const short = (value: number): string => String(Number(value.toPrecision(2)));

/** Sentences on what keeps an unsolved run's best point from being an equilibrium. Each begins with a space. */
export function describeFarthest(
  workspace: Workspace,
  best: Candidate,
  tol: number,
  certificate?: Certificate,
): string {
  const { game, dimension } = workspace;
  const kinds: string[] = [];
  const add = (noun: string, found: Distance[], describe: (distance: Distance) => string): void => {
    if (found.length > 0) kinds.push(`the ${noun}${found.length > 1 ? 's' : ''} ${listed(found.map(describe))}`);
  };
  const farthest = best.farthest ?? [];
  const [variables, constraints] = [
    farthest.filter(({ entry }) => entry < dimension),
    farthest.filter(({ entry }) => entry >= dimension),
  ];
  let missing = '';
  if (certificate) {
    const { regret, relativeGain, runaway } = certificate;
    const owners = new Set(variables.map(({ entry }) => workspace.owner[entry]));
    const open = regret.map((regret, i) =>
      relativeGain[i] > tol || owners.has(i) ? (runaway[i] ? Infinity : regret) : 0,
    );
    const amount = (regret: number): string => (regret < Infinity ? `regret ${short(regret)}` : 'no best response');
    add(
      'player',
      largest(open, 0, open.length, 0),
      ({ entry, residual }) => `${game.players[entry].name} (${amount(residual)})`,
    );
    // A best response at infinity may be due to the point alone, but a pole is a fault of the game.
    const singular = runaway.findIndex((kind) => kind === Runaway.pole || kind === Runaway.undefined);
    if (singular >= 0) missing = ` ${missingResponse(workspace, best.point, certificate, singular)}`;
  }
  add('variable', variables, ({ entry, residual }) => `${coordinateName(game, entry)} (residual ${short(residual)})`);
  add(
    'constraint',
    constraints,
    ({ entry, residual }) => `${constraintName(game, game.shared[entry - dimension])} (residual ${short(residual)})`,
  );
  return missing + (kinds.length > 0 ? ` Farthest from their conditions: ${kinds.join('; ')}.` : '');
}
