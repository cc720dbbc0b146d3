import { namesIn } from '@kyfan/formula';
import { quoted } from '../text/excerpt';
import type { Table } from '../tables/table';
import { Fault, type Path } from '../document/fault';
import type { Files } from './files';
import type { Column } from './resolved';
import type { GameSpec, PlayerSpec } from './spec';

/** A table of players, whose columns are read when a formula asks for them. */
export class PlayerTable {
  readonly names: string[];
  private readonly columns = new Map<string, Column>();

  /** `headers` gives the header for each name that formulas may use. */
  constructor(
    private readonly table: Table,
    readonly headers: Map<string, string>,
  ) {
    this.names = table.names;
  }

  column(name: string): Column {
    const header = this.headers.get(name)!;
    if (!this.columns.has(header)) {
      this.columns.set(header, { op: 'leaf', kind: 'column', name, values: this.table.numbers(header) });
    }
    return this.columns.get(header)!;
  }

  lineOf(row: number): number | undefined {
    return this.table.place(row).line;
  }
}

/** Reads a game's tables, and matches the names in its formulas with headers that are spelt otherwise. */
export class PlayerTables {
  private everywhere?: { used: Set<string>; taken: Set<string> };

  constructor(
    private readonly game: GameSpec,
    private readonly files: Files,
  ) {}

  read(player: PlayerSpec, path: Path): PlayerTable {
    const table = this.files.table({ ...player, from: player.from! }, path);
    const { parameters, aggregates, players, shared } = this.game;
    const { used, taken } = (this.everywhere ??= {
      used: wordsIn([parameters, aggregates, shared, players.map(formulasOf)]),
      taken: new Set([aggregates, ...players.map(({ variables }) => variables)].flatMap(keysOf)),
    });
    const headers = new Map(table.columns.map((header) => [header, header]));
    const constants = new Set([...keysOf(parameters), ...keysOf(player.parameters)]);
    const loose = [...used].flatMap((name) => {
      const header = headers.has(name) || (taken.has(name) && !constants.has(name)) ? undefined : table.find(name);
      return header === undefined || (used.has(header) && !taken.has(header)) ? [] : [{ name, header }];
    });
    for (const { name, header } of loose) if (!constants.has(name)) headers.set(name, header);
    for (const { name, header } of loose) {
      if (headers.has(name) || loose.some((other) => other.header === header && headers.has(other.name))) continue;
      throw new Fault(
        `${quoted(name)} could be the parameter or the column ${quoted(header)}; rename one of them`,
        path,
      );
    }
    return new PlayerTable(table, headers);
  }
}

function keysOf(record: object | undefined): string[] {
  return Object.keys(record ?? {}).map((key) => key.normalize());
}

function formulasOf({ parameters, variables, cost, payoff, weight, constraints }: PlayerSpec): unknown[] {
  const bounds = Object.values(variables).map((variable) => ({ ...variable, labels: undefined, simplex: undefined }));
  return [parameters, bounds, cost, payoff, weight, constraints];
}

function wordsIn(value: unknown, words = new Set<string>()): Set<string> {
  if (typeof value === 'string') for (const name of namesIn(value)) words.add(name);
  else if (typeof value === 'object' && value !== null) {
    for (const [key, part] of Object.entries(value))
      if (key !== 'blocks' || typeof part === 'string') wordsIn(part, words);
  }
  return words;
}
