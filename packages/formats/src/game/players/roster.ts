import { didYouMean, isPlainName, type OwnerAt } from '@kyfan/formula';
import type { Label } from '@kyfan/game';
import { Fault } from '../../document/fault';
import { quoted } from '../../text/excerpt';
import { labelOf } from '../../text/label';
import type { Budget } from '../budget';
import { isData } from '../names/declaration';
import { Members } from '../sets/members';
import type { PlayerSpec } from '../spec';
import { Group, who } from './group';
import type { PlayerTables } from './player-table';
import type { Rows } from './rows';

/** The players, found by their names and by the names that they have. */
export class Roster {
  readonly groups: Group[] = [];
  private readonly indices = new Map<string, number>();
  private readonly groupOfPlayer: Group[] = [];
  private readonly having = { variable: new Map<string, Group[]>(), any: new Map<string, Group[]>() };
  private oddLengths?: number[];
  private set?: Members;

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
      budget.players.spend(names.length, path);
      this.add(new Group(spec, path, this.indices.size, names, table));
    });
  }

  /** The set `players`. Where two names spell one number, as 7 and 07 do, all names stay text. */
  get members(): Members {
    if (this.set) return this.set;
    const names = [...this.indices.keys()];
    const labels = names.map(labelOf);
    return (this.set = new Members(new Set(labels).size === names.length ? labels : names, 'players'));
  }

  player(name: string): Rows | undefined {
    return this.at(this.indices.get(name) ?? -1);
  }

  withLabel(label: Label): Rows | undefined {
    return this.at(this.members.positionOf(label));
  }

  labelOf({ group, list }: Rows): Label {
    return this.members.at(group.first + list[0]);
  }

  /** The player that has a coordinate of the profile. */
  holderOf(index: number): Rows {
    let [low, high] = [0, this.groups.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.groups[middle].offsets[0] <= index) low = middle;
      else high = middle;
    }
    return this.groups[low].single(this.groups[low].rowAt(index));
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
    return fewest.filter((group) => names.every((name) => group.declared.has(name)));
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

  private at(index: number): Rows | undefined {
    const group = index < 0 ? undefined : this.groupOfPlayer[index];
    return group?.single(index - group.first);
  }

  private add(group: Group): void {
    this.groups.push(group);
    group.names.forEach((name, row) => {
      const twin = this.player(name);
      if (twin) {
        const both = group.table || twin.group.table ? `: ${who(twin.group, twin.list[0])} and ${who(group, row)}` : '';
        throw new Fault(`two players are named ${quoted(name)}${both}`, [...group.path, group.table ? 'from' : 'name']);
      }
      this.indices.set(name, this.groupOfPlayer.push(group) - 1);
    });
    for (const [name, declaration] of group.declared) {
      for (const index of isData(declaration) ? [this.having.any] : [this.having.any, this.having.variable]) {
        if (index.has(name)) index.get(name)!.push(group);
        else index.set(name, [group]);
      }
    }
  }
}
