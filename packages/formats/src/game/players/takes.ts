import { didYouMean } from '@kyfan/formula';
import { Fault } from '../../document/fault';
import { quoted } from '../../text/excerpt';
import { mentioned, type Names } from '../names/names';
import type { Group } from './group';
import { wordsIn } from './player-table';

/** Reads each group's `takes`. Groups with equal lists get one object, so that they share the expanded aggregates. */
export class Takes {
  private readonly known = new Map<string, Set<string>>();

  constructor(private readonly names: Names) {}

  of({ spec, path, declared }: Group): Set<string> | undefined {
    const listed = [spec.takes ?? []].flat().map((name) => name.normalize().trim());
    if (listed.length === 0) return undefined;
    const aggregates = this.names.ofKind('aggregate').map(({ name }) => name);
    const read = mentioned(wordsIn([spec.cost, spec.payoff, spec.constraints]), declared, this.names.declared);
    listed.forEach((name, k) => {
      const at = [...path, 'takes', ...(Array.isArray(spec.takes) ? [k] : [])];
      if (!aggregates.includes(name)) {
        const whole = name.replace(/\s*\[.*/s, '');
        const hint = aggregates.includes(whole) ? `; write "${whole}" without indices` : didYouMean(name, aggregates);
        throw new Fault(`${quoted(name)} is not one of the game's aggregates, and only those can be taken${hint}`, at);
      }
      // Otherwise a cost that spells out the same sum would quietly stay strategic.
      if (!read.has(name) || declared.has(name)) {
        const where = typeof (spec.cost ?? spec.payoff) === 'string' ? 'in the formula' : 'under "reads"';
        throw new Fault(
          `this player takes ${quoted(name)}, but neither its cost nor its constraints read it; name it ${where}`,
          at,
        );
      }
    });
    const key = JSON.stringify(listed.sort());
    if (!this.known.has(key)) this.known.set(key, new Set(listed));
    return this.known.get(key);
  }
}
