import { InputError, type Place } from '@kyfan/game';
import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type Scalar,
  type YAMLError,
} from 'yaml';
import { placeAt, quoted } from '../text/excerpt';
import { checkLimit, LIMITS } from '../limits';
import { entriesOf, KEY_ORDER } from './entries';
import type { Fault } from './fault';

const EMPTY = /^(?:~|null|Null|NULL|)$/;

/** A YAML text. Its scalars stay text, so that a player called 007 or 1.10 keeps its name. */
export class YamlFile {
  private readonly root: ParsedNode | null;
  private readonly anchors = new Map<string, { value: unknown; values: number }>();
  private readonly rows = new Map<number, string[]>();
  private values = 0;

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly limited: boolean,
  ) {
    if (limited) checkSize(file, text);
    // The library's own check for repeated keys takes quadratic time, and so does its lookup of aliases.
    const composer = new Composer({ schema: 'failsafe', uniqueKeys: false });
    const [first, second] = composer.compose(this.tokens(), true, text.length);
    if (first.errors.length > 0) throw this.syntaxFault(first.errors[0]);
    if (second?.contents && this.read(second.contents) !== null) {
      throw this.fault('a second document begins here, and a file holds one game', second.range[0]);
    }
    this.root = first.contents;
  }

  data(): unknown {
    return this.read(this.root);
  }

  /** The place of the value at fault, or of the nearest thing around it that the file has. */
  placeOf({ path, within }: Fault): Place {
    let node = this.root;
    let position = node?.range[0] ?? 0;
    for (const [depth, key] of path.entries()) {
      const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && item.key.value === key) : undefined;
      const next = isSeq(node) ? node.items[key as number] : pair?.value;
      if (!next && !pair) return placeAt(this.file, this.text, position);
      position = (pair && !(isScalar(next) && next.source) ? pair.key : next!).range[0];
      if (within === 'key' && pair && depth === path.length - 1) position = pair.key.range[0];
      node = next ?? null;
    }
    if (typeof within === 'number' && isScalar(node)) position = this.positionIn(node, within);
    return placeAt(this.file, this.text, position);
  }

  /** Quotes, escapes and folded lines stand between a scalar's characters, so they are found one after another. */
  private positionIn(scalar: Scalar.Parsed, offset: number): number {
    const [start, end] = scalar.range;
    let position =
      scalar.type === 'PLAIN' ? start : scalar.type?.startsWith('BLOCK') ? this.text.indexOf('\n', start) : start + 1;
    const before = String(scalar.value).slice(0, offset + 1);
    for (const character of before.replace(/\s/g, '').split('')) {
      position = this.text.indexOf(character, position) + 1;
      if (position === 0 || position > end) return start;
    }
    return before.length > offset ? position - 1 : position;
  }

  private *tokens(): Generator<CST.Token> {
    const parser = new Parser();
    let skipping = false;
    for (const lexeme of new Lexer().lex(this.text)) {
      if (skipping && lexeme !== ']') continue;
      skipping = false;
      for (const token of parser.next(lexeme)) {
        yield token;
        // Only the first fault is told, and a file of another kind has one on every line.
        if (token.type === 'error') return;
      }
      // A matrix typed inline would take a kilobyte an entry, so the parser sees each long row of numbers as blank.
      const row = lexeme === '[' ? numbersAt(this.text, parser.offset) : undefined;
      if (row) {
        this.rows.set(parser.offset - 1, row.numbers);
        yield* parser.next(' '.repeat(row.length));
        skipping = true;
      }
      if (parser.stack.length > LIMITS.nesting.most + 2)
        checkLimit('nesting', Infinity, placeAt(this.file, this.text, parser.offset));
    }
    yield* parser.end();
  }

  private read(node: ParsedNode | null): unknown {
    if (!node) return null;
    const before = this.values;
    const anchored = isAlias(node) ? this.anchors.get(node.source) : undefined;
    if (isAlias(node) && !anchored) {
      throw this.fault(`the alias *${node.source} has no anchor &${node.source} before it`, node.range[0]);
    }
    const row = isSeq(node) && node.flow ? this.rows.get(node.range[0]) : undefined;
    this.values += row?.length ?? 0;
    // An alias repeats a long text too, and a formula is parsed wherever it stands.
    this.values += anchored?.values ?? 1 + (isScalar(node) ? String(node.value).length >> 6 : 0);
    if (this.values > LIMITS.values.most && (this.limited || anchored))
      checkLimit('values', Infinity, placeAt(this.file, this.text, node.range[0]));
    if (isAlias(node)) return anchored!.value;
    if (node.tag?.startsWith('!')) throw this.fault(`the tag ${quoted(node.tag)} has no meaning here`, node.range[0]);
    let value: unknown;
    if (isScalar(node)) value = node.type === 'PLAIN' && EMPTY.test(node.source) ? null : node.source;
    else if (isSeq(node)) value = row ?? node.items.map((item) => this.read(item));
    else value = this.readMap(node.items);
    if (node.anchor) this.anchors.set(node.anchor, { value, values: this.values - before });
    return value;
  }

  private readMap(pairs: { key: ParsedNode; value: ParsedNode | null }[]): object {
    const entries = new Map<string, unknown>();
    const written = new Set<string>();
    for (const { key, value } of pairs) {
      if (!isScalar(key))
        throw this.fault('a key must be plain text; put quotes around a formula with [ ] or { }', key.range[0]);
      if (key.source === '<<' && key.type === 'PLAIN') {
        for (const merged of [this.read(value)].flat()) {
          if (typeof merged !== 'object' || merged === null)
            throw this.fault('"<<" needs a map to merge', key.range[0]);
          for (const [name, entry] of entriesOf(merged as Record<string, unknown>))
            if (!entries.has(name)) entries.set(name, entry);
        }
        continue;
      }
      if (written.has(key.source)) throw this.fault(`${quoted(key.source)} is given twice`, key.range[0]);
      written.add(key.source);
      entries.set(key.source, this.read(value));
    }
    const map = Object.fromEntries(entries);
    const keys = [...entries.keys()];
    return keys.some((key) => /^\d+$/.test(key)) ? Object.defineProperty(map, KEY_ORDER, { value: keys }) : map;
  }

  private syntaxFault({ code, message, pos }: YAMLError): InputError {
    const line = placeAt(this.file, this.text, pos[0]).text ?? '';
    let reason = `this is not valid YAML or JSON: ${message.charAt(0).toLowerCase()}${message.slice(1)}`;
    if (code === 'TAB_AS_INDENT') reason = 'YAML is indented with spaces, not tabs';
    else if (/(?:^|[\s:])[[{].*[\p{L}\d_]\[/u.test(line))
      reason += '. Inside [ ] or { }, a formula or a key with an index, as in x[1], needs quotes';
    else if (code === 'BLOCK_AS_IMPLICIT_KEY')
      reason += '. Check the indentation, and put quotes around text that has ": " in it';
    return this.fault(reason, pos[0]);
  }

  private fault(reason: string, position: number): InputError {
    return new InputError(reason, placeAt(this.file, this.text, position));
  }
}

/** The entries of a long list of numbers on one line, from `offset` to its closing bracket. */
function numbersAt(text: string, offset: number): { numbers: string[]; length: number } | undefined {
  const pattern = /[-+.\deE, ]{100,}(?=\])/y;
  pattern.lastIndex = offset;
  const list = pattern.exec(text)?.[0];
  const numbers = list?.split(',').map((entry) => entry.trim());
  return numbers?.every((entry) => entry !== '' && Number.isFinite(Number(entry)))
    ? { numbers, length: list!.length }
    : undefined;
}

/** Parsed YAML takes hundreds of bytes for each token, so tokens are counted first. */
function checkSize(file: string, text: string): void {
  if (text.length <= LIMITS.yamlTokens.most) return;
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) if (lexeme > ' ') checkLimit('yamlTokens', ++count, { file });
}
