import { didYouMean, type NameSyntax } from '@kyfan/formula';
import { quoted } from '../../text/excerpt';
import type { Scope } from './scope';

const ELSEWHERE = new Map([
  ['e', 'write exp(x) for e^x'],
  ['pi', 'add pi: 3.141592653589793 to the parameters'],
  ['π', 'add π: 3.141592653589793 to the parameters'],
  ['self', "it is the player in a player's own formulas, and in a sum over players"],
]);

/** Why a bare name means nothing in this scope. */
export function unknownName({ name, indices, offset }: NameSyntax, scope: Scope): string {
  const { roster, declared, sets, attributes } = scope.names;
  const group = scope.rows?.group;
  const holders = roster.holders(name, scope.view.isPrivate ? 'variable' : 'any');
  if (holders.length > 0) {
    const [first, second] = holders.slice(0, 2).flatMap(({ names }) => names.slice(0, 2));
    const choice = `write ${first}.${name} for one of them, or sum(${name}) for their total`;
    return `${quoted(name)} is ambiguous, since both ${quoted(first)} and ${quoted(second)} have it; ${choice}`;
  }
  const [keeper] = roster.holders(name, 'any');
  if (keeper) return `${quoted(name)} is private to ${quoted(keeper.names[0])}; make it a parameter of the game`;
  const player = roster.player(name);
  if (player) return `${quoted(name)} is a player; did you mean "${name}.${player.group.variables[0].name}"?`;
  if (scope.index(name) !== undefined) return `${quoted(name)} is an index here, so it takes no index itself`;
  if (name === 'players' || sets.find(name, group))
    return `${quoted(name)} is a set; go through it with: for k in ${name}`;

  const own = group?.declared.keys() ?? [];
  const known = new Set([
    ...scope.indexNames,
    ...own,
    ...declared.keys(),
    ...attributes.everyName(group),
    ...roster.everyName(),
  ]);
  const key = indices && [...known].find((other) => other.replace(/\s*\[.*/s, '') === name);
  if (key) return `unknown name ${quoted(name)}; write the key ${quoted(key)} with its sets, as in ${name}[t in hours]`;
  const near = didYouMean(name, [...known, ...(indices ? [] : scope.names.labels)]);
  const inBrackets = /\[[^\]]*$/.test(scope.source.text.slice(Math.max(0, offset - 200), offset));
  if (inBrackets && !indices && !near)
    return `unknown name ${quoted(name)}; an index needs a set, as in: for ${name} in SET`;
  if (ELSEWHERE.has(name)) return `unknown name ${quoted(name)}; ${ELSEWHERE.get(name)}`;
  const letters = [...name];
  const isProduct = letters.length <= 3 && new Set(letters).size > 1 && letters.every((letter) => known.has(letter));
  const hint = isProduct ? `; did you mean "${letters.join('*')}"?` : near;
  const listed = [...known].slice(0, 12).join(', ') + (known.size > 12 ? ', …' : '');
  return `unknown name ${quoted(name)}${hint || `; the game has ${listed}`}`;
}
