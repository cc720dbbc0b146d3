import { didYouMean } from '@kyfan/formula';
import { quoted } from '../text/excerpt';
import type { Group } from './group';
import type { Names, Scope } from './names';

const ELSEWHERE = new Map([
  ['e', 'write exp(x) for e^x'],
  ['pi', 'add pi: 3.141592653589793 to the parameters'],
  ['π', 'add π: 3.141592653589793 to the parameters'],
]);

/** Why a bare name means nothing in this scope, given the `holders` that might have lent it. */
export function unknownName(name: string, holders: Group[], scope: Scope, names: Names): string {
  if (holders.length > 0) {
    const [first, second] = holders.slice(0, 2).flatMap((group) => group.names.slice(0, 2));
    const choice = `write ${first}.${name} for one of them, or sum(${name}) for their total`;
    return `${quoted(name)} is ambiguous, since both ${quoted(first)} and ${quoted(second)} have it; ${choice}`;
  }
  const [keeper] = names.roster.holders(name, 'any');
  if (keeper) return `${quoted(name)} is private to ${quoted(keeper.names[0])}; make it a parameter of the game`;
  const player = names.roster.player(name);
  if (player) return `${quoted(name)} is a player; did you mean "${name}.${[...player.group.variables.keys()][0]}"?`;
  if (ELSEWHERE.has(name)) return `unknown name ${quoted(name)}; ${ELSEWHERE.get(name)}`;

  const own = scope.group?.everyName() ?? [];
  const known = new Set([...own, ...names.parameters.keys(), ...names.aggregates.keys(), ...names.roster.everyName()]);
  const letters = [...name];
  const isProduct = letters.length <= 3 && new Set(letters).size > 1 && letters.every((letter) => known.has(letter));
  const hint = isProduct ? `; did you mean "${letters.join('*')}"?` : didYouMean(name, known);
  const listed = [...known].slice(0, 12).join(', ') + (known.size > 12 ? ', …' : '');
  return `unknown name ${quoted(name)}${hint || `; the game has ${listed}`}`;
}
