import { FormulaError, type Indexing, parseKey, type Syntax } from '@kyfan/formula';
import type { Written } from '../../document/entries';
import { Fault } from '../../document/fault';
import { quoted } from '../../text/excerpt';
import type { Group } from '../players/group';
import type { Domain } from '../sets/domain';
import type { SetDeclaration } from '../sets/sets';

/** What a name stands for. A `column` is one of a players' table, and an `attribute` one of a set's table. */
export interface Declaration extends Written<unknown> {
  kind: 'parameter' | 'column' | 'attribute' | 'variable' | 'expression' | 'aggregate' | 'constraint';
  name: string;
  /** Whose it is, unless it is the game's. */
  group?: Group;
  over?: Indexing;
  /** The text that `over` was read from: the key, or for a constraint that ends in `for`, the value. */
  key?: string;
  /** The value as a formula, once it has been parsed. */
  syntax?: Syntax;
  /** An attribute's set. Its value is the column's position. */
  set?: SetDeclaration;
  /** An open seat's names come with their entries worked out: numbers for a parameter, and otherwise formulas. */
  given?: { domain: Domain; values: unknown[] };
}

/** Adds the declaration with this key to a namespace. */
export function declare(
  declared: Map<string, Declaration>,
  kind: Declaration['kind'],
  key: string,
  { value, path }: Written<unknown>,
  group?: Group,
): void {
  let indexed;
  try {
    indexed = parseKey(key);
  } catch (error) {
    throw error instanceof FormulaError ? new Fault(error.message, path, 'key') : error;
  }
  const name = indexed?.name ?? key;
  const twin = declared.get(name);
  if (twin) {
    const [first, second] = kind === 'aggregate' ? [twin.kind, kind] : [kind, twin.kind];
    const both = first === second ? 'given twice' : `both ${described(first, group)} and ${described(second, group)}`;
    throw new Fault(`${quoted(name)} is ${both}`, path, 'key');
  }
  if (kind === 'parameter' && !indexed && typeof value === 'object') {
    throw new Fault(`a list or a table needs indices in its key, as in ${name}[t in hours]`, path, 'key');
  }
  declared.set(name, { kind, name, value, path, group, over: indexed?.over, key });
}

function described(kind: Declaration['kind'], group?: Group): string {
  return kind === 'column' ? `a column of ${group!.spec.from}` : `${/^[ae]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

export function isData({ kind }: Declaration): boolean {
  return kind === 'parameter' || kind === 'column' || kind === 'attribute';
}
