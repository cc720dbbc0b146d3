import { namesIn } from '@kyfan/formula';
import type { Label } from '@kyfan/game';
import { quoted } from '../../text/excerpt';
import type { Table } from '../../tables/table';
import { Fault, type Path } from '../../document/fault';
import type { Files } from '../files';
import type { Column } from '../names/resolved';
import type { GameSpec, PlayerSpec } from '../spec';

/** A table of players, whose columns are read when a formula asks for them. */
export class PlayerTable {
  readonly names: string[];
  private readonly columns = new Map<string, Column>();
  private readonly cells = new Map<string, ArrayLike<Label>>();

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
      const values = this.table.numbers(header);
      this.columns.set(header, { op: 'leaf', kind: 'column', name, at: (row) => values[row] });
    }
    return this.columns.get(header)!;
  }

  /** One row's number or label. With `isNumeric`, a label is refused. */
  cell(name: string, row: number, isNumeric: boolean): Label {
    const header = this.headers.get(name)!;
    let cells = this.cells.get(header);
    if (!cells) this.cells.set(header, (cells = this.table.cells(header)));
    return isNumeric && typeof cells[row] === 'string' ? this.table.numbers(header)[row] : cells[row];
  }

  everyCell(): string[] {
    return this.table.columns.flatMap((header) => this.table.labels(header));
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
    const { sets, parameters, aggregates, players, shared } = this.game;
    const { used, taken } = (this.everywhere ??= {
      used: wordsIn([sets, parameters, aggregates, shared, players.map(formulasOf)]),
      taken: new Set(
        [aggregates, ...players.map(({ variables, expressions }) => ({ ...variables, ...expressions }))].flatMap(
          keysOf,
        ),
      ),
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

const INDICES = /\[.*\sin\b.*/s;

function keysOf(record: object | undefined): string[] {
  return Object.keys(record ?? {}).map((key) => key.normalize().replace(INDICES, ''));
}

function formulasOf(player: PlayerSpec): unknown[] {
  const { sets, parameters, variables, expressions, cost, payoff, weight, constraints } = player;
  const bounds = Object.entries(variables).map(([key, variable]) => ({
    [key]: { ...variable, labels: undefined, simplex: undefined },
  }));
  return [sets, parameters, bounds, expressions, cost, payoff, weight, constraints];
}

/** The names in the formulas of a part of a game file, and in the indices of its keys. */
export function wordsIn(value: unknown, words = new Set<string>()): Set<string> {
  if (typeof value === 'string') for (const name of namesIn(value)) words.add(name);
  else if (typeof value === 'object' && value !== null) {
    for (const [key, part] of Object.entries(value)) {
      wordsIn(INDICES.exec(key)?.[0], words);
      if (key !== 'blocks' || typeof part === 'string') wordsIn(part, words);
    }
  }
  return words;
}
