import { didYouMean, isPlainName, type OwnerAt } from '@kyfan/formula';
import { quoted } from '../text/excerpt';
import { Fault } from '../document/fault';
import { Group, who } from './group';
import type { Budget } from './budget';
import type { PlayerTables } from './player-table';
import type { PlayerSpec } from './spec';

export interface Member {
  group: Group;
  row: number;
}

/** The players, found by their names and by the names that they have. */
export class Roster {
  readonly groups: Group[] = [];
  private readonly indices = new Map<string, number>();
  private readonly groupOfPlayer: Group[] = [];
  private readonly having = { variable: new Map<string, Group[]>(), any: new Map<string, Group[]>() };
  private oddLengths?: number[];

  constructor(players: PlayerSpec[], tables: PlayerTables, budget: Budget) {
    if (players.length === 0) throw new Fault('a game needs at least one player', ['players']);
    players.forEach((spec, k) => {
      const path = ['players', k];
      const name = String(spec.name ?? '')
        .normalize()
        .trim();
      if (Boolean(name) === Boolean(spec.from)) {
        throw new Fault(`a player needs a name, or a table under "from"${name ? ', but not both' : ''}`, path);
      }
      const table = spec.from ? tables.read(spec, [...path, 'from']) : undefined;
      const names = table?.names ?? [name];
      budget.spend('players', names.length, path);
      this.add(new Group(spec, path, this.indices.size, names, table));
    });
  }

  player(name: string): Member | undefined {
    const index = this.indices.get(name);
    if (index === undefined) return undefined;
    const group = this.groupOfPlayer[index];
    return { group, row: index - group.first };
  }

  unknownPlayer(name: string): string {
    return `unknown player ${quoted(name)}${didYouMean(name, this.indices.keys())}`;
  }

  holders(name: string, kind: 'variable' | 'any'): Group[] {
    return this.having[kind].get(name) ?? [];
  }

  holdersOfAll(names: string[]): Group[] {
    const fewest = names
      .map((name) => this.holders(name, 'any'))
      .reduce((a, b) => (b.length < a.length ? b : a), this.groups);
    return fewest.filter((group) => names.every((name) => group.has(name)));
  }

  everyName(): Iterable<string> {
    return this.having.any.keys();
  }

  /** Lets a formula write `north-east.x` or `Firm 2.q` with no quotes. The longest name wins. */
  readonly ownerAt: OwnerAt = (text, offset) => {
    this.oddLengths ??= [
      ...new Set([...this.indices.keys()].filter((name) => !isPlainName(name)).map((name) => name.length)),
    ].sort((a, b) => b - a);
    for (const length of this.oddLengths) {
      const end = offset + length;
      // In 1.e5 the dot is a decimal point, even if a player is named 1.
      if (text[end] !== '.' || !/^(?![eE][-+]?\d)[\p{L}_]/u.test(text.slice(end + 1, end + 4))) continue;
      if (this.indices.has(text.slice(offset, end))) return length;
    }
    return 0;
  };

  private add(group: Group): void {
    this.groups.push(group);
    group.names.forEach((name, row) => {
      const twin = this.player(name);
      if (twin) {
        const both = group.table || twin.group.table ? `: ${who(twin.group, twin.row)} and ${who(group, row)}` : '';
        throw new Fault(`two players are named ${quoted(name)}${both}`, [...group.path, group.table ? 'from' : 'name']);
      }
      this.indices.set(name, this.groupOfPlayer.push(group) - 1);
    });
    for (const name of group.everyName()) {
      for (const index of group.variables.has(name) ? [this.having.any, this.having.variable] : [this.having.any]) {
        if (index.has(name)) index.get(name)!.push(group);
        else index.set(name, [group]);
      }
    }
  }
}
