import { InputError } from '@kyfan/game';
import type * as Iconv from 'iconv-lite';
import { quoted } from './excerpt';

/** What `TextDecoder` and iconv-lite have in common. Bytes that the encoding lacks come out as U+FFFD. */
export interface Decoder {
  encoding: string;
  decode(bytes: Buffer): string;
}

function nodeDecoder(name: string): Decoder | undefined {
  try {
    const decoder = new TextDecoder(name);
    // Unless it streams, Node 20 decodes windows-1252 as Latin-1, which loses € and the dashes.
    return {
      encoding: decoder.encoding,
      decode: (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode(),
    };
  } catch {
    return undefined;
  }
}

/** Takes the names that browsers, Python and Windows use. iconv-lite is loaded only for those that Node lacks. */
export function decoderFor(name: string): Decoder {
  const known = nodeDecoder(/^(?:utf[-_]?8(?:[-_](?:sig|bom))?|(?:cp)?65001)$/i.test(name) ? 'utf-8' : name);
  // Node's euc-kr lacks most of the syllables that Windows writes under that name.
  if (known && known.encoding !== 'euc-kr') return known;
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const iconv = require('iconv-lite') as typeof Iconv;
  const encoding = known ? 'cp949' : name;
  // iconv-lite also has codecs that are no encodings of text, and wide ones whose line ends are not single bytes.
  if (/^(?:base|hex|binary|_|utf.?[137]|ucs|unicode)/i.test(encoding) || !iconv.encodingExists(encoding)) {
    throw new InputError(`${quoted(name)} is not a known encoding: give a name such as windows-1250 or cp932`);
  }
  return { encoding, decode: (bytes) => iconv.decode(bytes, encoding) };
}
