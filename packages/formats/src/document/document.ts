import { InputError } from '@kyfan/game';
import { LIMITS } from '../limits';
import type { TableOptions } from '../tables/table-options';
import { readText } from '../text/text';
import { reportingFaults } from './fault';
import { strictJson, withoutComments } from './json';
import { YamlFile } from './yaml';

type Options = TableOptions & { generated?: boolean };

/**
 * Gives the data in a YAML or JSON file to `interpret`, and tells of a `Fault` in it by line and column.
 * A file that kyfan wrote itself is `generated`: it is read as it stands, and may hold as many values as its game needs.
 */
export function readDocument<T>(file: string, options: Options, interpret: (data: unknown) => T): T {
  const source = options.generated ? readText(file) : unpasted(readText(file, options));
  try {
    return interpretText(file, source, options, interpret);
  } catch (error) {
    throw error instanceof InputError && /[\da-f]{64}/.test(source) ? withoutSecret(error) : error;
  }
}

/** Blanks what copying from a web page adds: a code fence around the text, and unbreakable spaces in its layout. */
function unpasted(text: string): string {
  const blank = (found: string): string => ' '.repeat(found.length);
  const unfenced = /^\s*```/.test(text) ? text.replace(/^```\w*$/gm, blank) : text;
  return /(?:^ *|:)\u00a0/m.test(text) ? unfenced.replaceAll('\u00a0', ' ') : unfenced;
}

/** A player's file is read by the wrong command at times, or is damaged, and its secret must reach no log even then. */
function withoutSecret({ reason, place }: InputError): InputError {
  const hidden = (text: string): string => text.replace(/[\da-f]{16,}/g, (digits) => '*'.repeat(digits.length));
  return new InputError(hidden(reason), { ...place, text: place.text && hidden(place.text) });
}

function interpretText<T>(file: string, source: string, options: Options, interpret: (data: unknown) => T): T {
  const isJson = /^\s*(?:\{\s*["/]|\/[/*])/.test(source);
  const text = isJson ? withoutComments(source) : source;
  const limited = !options.generated;
  let yaml: YamlFile | undefined;
  const parsed = (): YamlFile => (yaml ??= new YamlFile(file, text, limited));
  const data = (isJson ? strictJson(file, text, limited) : undefined) ?? parsed().data();
  return reportingFaults(
    () => interpret(data),
    // JSON may be too large for the YAML parser, which alone knows positions.
    (fault) => (yaml || text.length <= LIMITS.yamlTokens.most ? parsed().placeOf(fault) : undefined),
    file,
  );
}
